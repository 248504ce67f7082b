include "bee_graphs.mzn";
include "subgraph.mzn";

predicate fzn_dreachable(array[int] of int: from, array[int] of int: to,
                         var int: r, array[int] of var bool: ns, array[int] of var bool: es) =
  bee_reaches(from, to, r, ns, es);
