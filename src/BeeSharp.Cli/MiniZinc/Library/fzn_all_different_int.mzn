predicate fzn_all_different_int(array[int] of var int: xs);
predicate fzn_all_different_int_reif(array[int] of var int: xs, var bool: holds);
predicate fzn_all_different_int_imp(array[int] of var int: xs, var bool: holds);
