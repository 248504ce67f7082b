include "fzn_arg_max_int.mzn";

predicate fzn_maximum_arg_bool(array[int] of var bool: xs, var int: idx) =
  bee_arg_max(idx, bee_first(index_set(xs)), [bool2int(x) | x in xs]);
