predicate bee_arg_max(var int: idx, int: first, array[int] of var int: xs);
predicate bee_arg_max_reif(var int: idx, int: first, array[int] of var int: xs, var bool: holds);
predicate bee_arg_max_imp(var int: idx, int: first, array[int] of var int: xs, var bool: holds);

predicate fzn_maximum_arg_int(array[int] of var int: xs, var int: idx) = bee_arg_max(idx, bee_first(index_set(xs)), xs);
