predicate fzn_member_int(array[int] of var int: x, var int: y);
predicate fzn_member_int_reif(array[int] of var int: x, var int: y, var bool: holds);
predicate fzn_member_int_imp(array[int] of var int: x, var int: y, var bool: holds);
