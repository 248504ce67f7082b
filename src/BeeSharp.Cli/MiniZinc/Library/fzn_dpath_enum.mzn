include "bee_graphs.mzn";
include "tree.mzn";
include "subgraph.mzn";

predicate fzn_dpath(array[int] of int: from, array[int] of int: to,
                    var int: s, var int: t, array[int] of var bool: ns, array[int] of var bool: es) =
  bee_grows(from, to, s, ns, es) /\ bee_one_arc_each(from, t, ns, es);
