predicate fzn_global_cardinality_low_up(
  array[int] of var int: xs, array[int] of int: cover, array[int] of int: lower_bound, array[int] of int: upper_bound
);
predicate fzn_global_cardinality_low_up_reif(
  array[int] of var int: xs, array[int] of int: cover, array[int] of int: lower_bound, array[int] of int: upper_bound, var bool: holds
);
predicate fzn_global_cardinality_low_up_imp(
  array[int] of var int: xs, array[int] of int: cover, array[int] of int: lower_bound, array[int] of int: upper_bound, var bool: holds
);
