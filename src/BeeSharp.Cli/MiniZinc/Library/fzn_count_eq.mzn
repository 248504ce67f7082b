predicate fzn_count_eq(array[int] of var int: xs, var int: value, var int: n);
predicate fzn_count_eq_reif(array[int] of var int: xs, var int: value, var int: n, var bool: holds);
predicate fzn_count_eq_imp(array[int] of var int: xs, var int: value, var int: n, var bool: holds);
