predicate fzn_if_then_else_bool(array[int] of var bool: c, array[int] of bool: x, var bool: y);
predicate fzn_if_then_else_bool_reif(array[int] of var bool: c, array[int] of bool: x, var bool: y, var bool: holds);
predicate fzn_if_then_else_bool_imp(array[int] of var bool: c, array[int] of bool: x, var bool: y, var bool: holds);
