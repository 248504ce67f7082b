predicate fzn_among(var int: n, array[int] of var int: xs, set of int: values);
predicate fzn_among_reif(var int: n, array[int] of var int: xs, set of int: values, var bool: holds);
predicate fzn_among_imp(var int: n, array[int] of var int: xs, set of int: values, var bool: holds);
