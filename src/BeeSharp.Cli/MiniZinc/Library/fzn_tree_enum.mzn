include "bee_graphs.mzn";

predicate fzn_tree(array[int] of int: from, array[int] of int: to,
                   var int: r, array[int] of var bool: ns, array[int] of var bool: es) =
  let { var index_set(ns): root; array[1..2 * length(es)] of var bool: arcs } in
  ns[r] /\ if is_fixed(r) then root = r else bee_is_first(root, ns) endif /\
  bee_directs(es, arcs) /\ bee_grows(from ++ to, to ++ from, root, ns, arcs);
