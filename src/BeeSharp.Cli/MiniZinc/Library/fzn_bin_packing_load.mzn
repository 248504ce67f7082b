predicate bee_bin_packing_load(array[int] of var int: bin, int: first, array[int] of int: weight, array[int] of var int: load);
predicate bee_bin_packing_load_reif(
  array[int] of var int: bin, int: first, array[int] of int: weight, array[int] of var int: load, var bool: holds
);
predicate bee_bin_packing_load_imp(
  array[int] of var int: bin, int: first, array[int] of int: weight, array[int] of var int: load, var bool: holds
);

predicate fzn_bin_packing_load(array[int] of var int: load, array[int] of var int: bin, array[int] of int: weight) =
  bee_bin_packing_load(bin, bee_first(index_set(load)), weight, load);
predicate fzn_bin_packing_load_reif(array[int] of var int: load, array[int] of var int: bin, array[int] of int: weight, var bool: holds) =
  bee_bin_packing_load_reif(bin, bee_first(index_set(load)), weight, load, holds);
predicate fzn_bin_packing_load_imp(array[int] of var int: load, array[int] of var int: bin, array[int] of int: weight, var bool: holds) =
  bee_bin_packing_load_imp(bin, bee_first(index_set(load)), weight, load, holds);
