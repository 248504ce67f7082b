predicate bee_int_element2d(var int: i, set of int: rows, var int: j, set of int: columns, array[int] of var int: cells, var int: y);
predicate array_var_int_element2d_nonshifted(var int: idx1, var int: idx2, array[int, int] of var int: xs, var int: y) =
  bee_int_element2d(idx1, index_set_1of2(xs), idx2, index_set_2of2(xs), array1d(xs), y);

predicate bee_bool_element2d(var int: i, set of int: rows, var int: j, set of int: columns, array[int] of var bool: cells, var bool: y);
predicate array_var_bool_element2d_nonshifted(var int: idx1, var int: idx2, array[int, int] of var bool: xs, var bool: y) =
  bee_bool_element2d(idx1, index_set_1of2(xs), idx2, index_set_2of2(xs), array1d(xs), y);

function var int: bee_position(var int: i, set of int: rows, var int: j, set of int: columns) =
  (i - bee_first(rows)) * card(columns) + j - bee_first(columns) + 1;

predicate array_var_set_element2d_nonshifted(var int: idx1, var int: idx2, array[int, int] of var set of int: xs, var set of int: y) =
  array_var_set_element(bee_position(idx1, index_set_1of2(xs), idx2, index_set_2of2(xs)), array1d(xs), y);

predicate array_var_float_element2d_nonshifted(var int: idx1, var int: idx2, array[int, int] of var float: xs, var float: y) =
  array_var_float_element(bee_position(idx1, index_set_1of2(xs), idx2, index_set_2of2(xs)), array1d(xs), y);
