include "fzn_arg_min_int.mzn";

predicate fzn_minimum_arg_bool(array[int] of var bool: xs, var int: idx) =
  bee_arg_min(idx, bee_first(index_set(xs)), [bool2int(x) | x in xs]);
