predicate fzn_cumulative(
  array[int] of var int: start, array[int] of var int: duration, array[int] of var int: resource, var int: capacity
);
predicate fzn_cumulative_reif(
  array[int] of var int: start, array[int] of var int: duration, array[int] of var int: resource, var int: capacity, var bool: holds
);
predicate fzn_cumulative_imp(
  array[int] of var int: start, array[int] of var int: duration, array[int] of var int: resource, var int: capacity, var bool: holds
);
