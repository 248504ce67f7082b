predicate bee_table(array[int] of var int: xs, int: rows, array[int] of int: cells);
predicate bee_table_reif(array[int] of var int: xs, int: rows, array[int] of int: cells, var bool: holds);
predicate bee_table_imp(array[int] of var int: xs, int: rows, array[int] of int: cells, var bool: holds);

predicate fzn_table_int(array[int] of var int: xs, array[int, int] of int: tuples) =
  bee_table(xs, card(index_set_1of2(tuples)), array1d(tuples));
predicate fzn_table_int_reif(array[int] of var int: xs, array[int, int] of int: tuples, var bool: holds) =
  bee_table_reif(xs, card(index_set_1of2(tuples)), array1d(tuples), holds);
predicate fzn_table_int_imp(array[int] of var int: xs, array[int, int] of int: tuples, var bool: holds) =
  bee_table_imp(xs, card(index_set_1of2(tuples)), array1d(tuples), holds);
