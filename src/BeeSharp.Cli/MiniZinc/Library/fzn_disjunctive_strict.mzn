predicate fzn_disjunctive_strict(array[int] of var int: start, array[int] of var int: duration);
predicate fzn_disjunctive_strict_reif(array[int] of var int: start, array[int] of var int: duration, var bool: holds);
predicate fzn_disjunctive_strict_imp(array[int] of var int: start, array[int] of var int: duration, var bool: holds);
