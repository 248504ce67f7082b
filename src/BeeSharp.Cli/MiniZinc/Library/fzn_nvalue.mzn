predicate fzn_nvalue(var int: n, array[int] of var int: xs);
predicate fzn_nvalue_reif(var int: n, array[int] of var int: xs, var bool: holds);
predicate fzn_nvalue_imp(var int: n, array[int] of var int: xs, var bool: holds);
