predicate bee_arg_min(var int: idx, int: first, array[int] of var int: xs);
predicate bee_arg_min_reif(var int: idx, int: first, array[int] of var int: xs, var bool: holds);
predicate bee_arg_min_imp(var int: idx, int: first, array[int] of var int: xs, var bool: holds);

predicate fzn_minimum_arg_int(array[int] of var int: xs, var int: idx) = bee_arg_min(idx, bee_first(index_set(xs)), xs);
