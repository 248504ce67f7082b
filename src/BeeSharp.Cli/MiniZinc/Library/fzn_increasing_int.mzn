predicate fzn_increasing_int(array[int] of var int: xs);
predicate fzn_increasing_int_reif(array[int] of var int: xs, var bool: holds);
predicate fzn_increasing_int_imp(array[int] of var int: xs, var bool: holds);
