% The sum of a window is a small integer, where the standard definition subtracts two large ones.
predicate fzn_sliding_sum(int: low, int: up, int: window_size, array[int] of var int: xs) =
  let { array[int] of var int: items = array1d(xs) } in
  forall (before in 0..length(xs) - window_size) (sum (i in 1..window_size) (items[before + i]) in low..up);
