% The sum of a window is a small integer, where the standard definition subtracts two large ones.
predicate bee_sliding_sum(int: low, int: up, int: window_size, array[int] of var int: xs) =
  forall (before in 0..length(xs) - window_size) (sum (i in 1..window_size) (xs[before + i]) in low..up);

predicate fzn_sliding_sum(int: low, int: up, int: window_size, array[int] of var int: xs) =
  bee_sliding_sum(low, up, window_size, array1d(xs));
predicate fzn_sliding_sum_reif(int: low, int: up, int: window_size, array[int] of var int: xs, var bool: holds) =
  holds <-> bee_sliding_sum(low, up, window_size, array1d(xs));
