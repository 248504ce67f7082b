include "bee_graphs.mzn";
include "tree.mzn";
include "subgraph.mzn";

predicate fzn_path(array[int] of int: from, array[int] of int: to,
                   var int: s, var int: t, array[int] of var bool: ns, array[int] of var bool: es) =
  let { array[1..2 * length(es)] of var bool: arcs } in bee_directs(es, arcs) /\ fzn_dpath(from ++ to, to ++ from, s, t, ns, arcs);
