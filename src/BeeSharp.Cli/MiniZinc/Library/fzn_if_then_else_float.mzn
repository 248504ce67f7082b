predicate fzn_if_then_else_float(array[int] of var bool: c, array[int] of float: x, var float: y);
predicate fzn_if_then_else_float_reif(array[int] of var bool: c, array[int] of float: x, var float: y, var bool: holds);
predicate fzn_if_then_else_float_imp(array[int] of var bool: c, array[int] of float: x, var float: y, var bool: holds);
