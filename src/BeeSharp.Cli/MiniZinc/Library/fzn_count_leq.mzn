predicate fzn_count_leq(array[int] of var int: xs, var int: value, var int: n);
predicate fzn_count_leq_reif(array[int] of var int: xs, var int: value, var int: n, var bool: holds);
predicate fzn_count_leq_imp(array[int] of var int: xs, var int: value, var int: n, var bool: holds);
