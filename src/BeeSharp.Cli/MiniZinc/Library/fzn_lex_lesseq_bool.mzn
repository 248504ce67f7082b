predicate fzn_lex_lesseq_bool(array[int] of var bool: xs, array[int] of var bool: ys);
predicate fzn_lex_lesseq_bool_reif(array[int] of var bool: xs, array[int] of var bool: ys, var bool: holds);
predicate fzn_lex_lesseq_bool_imp(array[int] of var bool: xs, array[int] of var bool: ys, var bool: holds);
