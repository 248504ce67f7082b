predicate fzn_count_gt(array[int] of var int: xs, var int: value, var int: n);
predicate fzn_count_gt_reif(array[int] of var int: xs, var int: value, var int: n, var bool: holds);
predicate fzn_count_gt_imp(array[int] of var int: xs, var int: value, var int: n, var bool: holds);
