include "fzn_regular.mzn";

predicate fzn_regular_set(array[int] of var int: xs, int: Q, set of int: S, array[int, int] of int: d, int: q0, set of int: F) =
  bee_regular(xs, Q, S, array1d(d), q0, F);
predicate fzn_regular_set_reif(
  array[int] of var int: xs, int: Q, set of int: S, array[int, int] of int: d, int: q0, set of int: F, var bool: holds
) = bee_regular_reif(xs, Q, S, array1d(d), q0, F, holds);
predicate fzn_regular_set_imp(
  array[int] of var int: xs, int: Q, set of int: S, array[int, int] of int: d, int: q0, set of int: F, var bool: holds
) = bee_regular_imp(xs, Q, S, array1d(d), q0, F, holds);

% The name before MiniZinc 2.6, which later versions still declare.
predicate fzn_regular(array[int] of var int: xs, int: Q, set of int: S, array[int, int] of int: d, int: q0, set of int: F) =
  fzn_regular_set(xs, Q, S, d, q0, F);
