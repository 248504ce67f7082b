predicate fzn_count_geq(array[int] of var int: xs, var int: value, var int: n);
predicate fzn_count_geq_reif(array[int] of var int: xs, var int: value, var int: n, var bool: holds);
predicate fzn_count_geq_imp(array[int] of var int: xs, var int: value, var int: n, var bool: holds);
