predicate fzn_disjunctive(array[int] of var int: start, array[int] of var int: duration);
predicate fzn_disjunctive_reif(array[int] of var int: start, array[int] of var int: duration, var bool: holds);
predicate fzn_disjunctive_imp(array[int] of var int: start, array[int] of var int: duration, var bool: holds);
