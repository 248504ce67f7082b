include "bee_graphs.mzn";
include "subgraph.mzn";

predicate fzn_dtree(array[int] of int: from, array[int] of int: to,
                    var int: r, array[int] of var bool: ns, array[int] of var bool: es) =
  bee_grows(from, to, r, ns, es);
