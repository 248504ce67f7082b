include "bee_graphs.mzn";
include "reachable.mzn";

predicate fzn_connected(array[int] of int: from, array[int] of int: to,
                        array[int] of var bool: ns, array[int] of var bool: es) =
  let { var index_set(ns): root } in bee_is_first(root, ns) /\ bee_reaches(from ++ to, to ++ from, root, ns, es ++ es);
