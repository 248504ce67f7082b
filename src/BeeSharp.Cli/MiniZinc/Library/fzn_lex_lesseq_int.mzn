predicate fzn_lex_lesseq_int(array[int] of var int: xs, array[int] of var int: ys);
predicate fzn_lex_lesseq_int_reif(array[int] of var int: xs, array[int] of var int: ys, var bool: holds);
predicate fzn_lex_lesseq_int_imp(array[int] of var int: xs, array[int] of var int: ys, var bool: holds);
