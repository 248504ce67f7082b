predicate fzn_if_then_else_int(array[int] of var bool: c, array[int] of int: x, var int: y);
predicate fzn_if_then_else_int_reif(array[int] of var bool: c, array[int] of int: x, var int: y, var bool: holds);
predicate fzn_if_then_else_int_imp(array[int] of var bool: c, array[int] of int: x, var int: y, var bool: holds);
