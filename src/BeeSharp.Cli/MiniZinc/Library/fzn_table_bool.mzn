include "fzn_table_int.mzn";

predicate fzn_table_bool(array[int] of var bool: xs, array[int, int] of bool: tuples) =
  bee_table([bool2int(x) | x in xs], card(index_set_1of2(tuples)), [bool2int(cell) | cell in tuples]);
predicate fzn_table_bool_reif(array[int] of var bool: xs, array[int, int] of bool: tuples, var bool: holds) =
  bee_table_reif([bool2int(x) | x in xs], card(index_set_1of2(tuples)), [bool2int(cell) | cell in tuples], holds);
predicate fzn_table_bool_imp(array[int] of var bool: xs, array[int, int] of bool: tuples, var bool: holds) =
  bee_table_imp([bool2int(x) | x in xs], card(index_set_1of2(tuples)), [bool2int(cell) | cell in tuples], holds);
