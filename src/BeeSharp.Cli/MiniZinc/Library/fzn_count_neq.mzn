predicate fzn_count_neq(array[int] of var int: xs, var int: value, var int: n);
predicate fzn_count_neq_reif(array[int] of var int: xs, var int: value, var int: n, var bool: holds);
predicate fzn_count_neq_imp(array[int] of var int: xs, var int: value, var int: n, var bool: holds);
