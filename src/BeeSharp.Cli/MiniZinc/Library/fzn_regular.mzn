predicate bee_regular(array[int] of var int: xs, int: Q, set of int: S, array[int] of int: d, int: q0, set of int: F);
predicate bee_regular_reif(
  array[int] of var int: xs, int: Q, set of int: S, array[int] of int: d, int: q0, set of int: F, var bool: holds
);
predicate bee_regular_imp(
  array[int] of var int: xs, int: Q, set of int: S, array[int] of int: d, int: q0, set of int: F, var bool: holds
);

predicate fzn_regular(array[int] of var int: xs, int: Q, int: S, array[int, int] of int: d, int: q0, set of int: F) =
  bee_regular(xs, Q, 1..S, array1d(d), q0, F);
predicate fzn_regular_reif(
  array[int] of var int: xs, int: Q, int: S, array[int, int] of int: d, int: q0, set of int: F, var bool: holds
) = bee_regular_reif(xs, Q, 1..S, array1d(d), q0, F, holds);
predicate fzn_regular_imp(array[int] of var int: xs, int: Q, int: S, array[int, int] of int: d, int: q0, set of int: F, var bool: holds) =
  bee_regular_imp(xs, Q, 1..S, array1d(d), q0, F, holds);
