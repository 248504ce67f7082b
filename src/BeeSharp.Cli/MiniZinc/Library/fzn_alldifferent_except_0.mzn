include "all_different_except.mzn";

predicate fzn_alldifferent_except_0(array[int] of var int: xs);
predicate fzn_alldifferent_except_0_reif(array[int] of var int: xs, var bool: holds);
predicate fzn_alldifferent_except_0_imp(array[int] of var int: xs, var bool: holds);
