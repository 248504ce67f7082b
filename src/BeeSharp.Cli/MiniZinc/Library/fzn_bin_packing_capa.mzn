predicate bee_bin_packing_capa(array[int] of var int: bin, int: first, array[int] of int: weight, array[int] of int: capacity);
predicate bee_bin_packing_capa_reif(
  array[int] of var int: bin, int: first, array[int] of int: weight, array[int] of int: capacity, var bool: holds
);
predicate bee_bin_packing_capa_imp(
  array[int] of var int: bin, int: first, array[int] of int: weight, array[int] of int: capacity, var bool: holds
);

predicate fzn_bin_packing_capa(array[int] of int: capacity, array[int] of var int: bin, array[int] of int: weight) =
  bee_bin_packing_capa(bin, bee_first(index_set(capacity)), weight, capacity);
predicate fzn_bin_packing_capa_reif(array[int] of int: capacity, array[int] of var int: bin, array[int] of int: weight, var bool: holds) =
  bee_bin_packing_capa_reif(bin, bee_first(index_set(capacity)), weight, capacity, holds);
predicate fzn_bin_packing_capa_imp(array[int] of int: capacity, array[int] of var int: bin, array[int] of int: weight, var bool: holds) =
  bee_bin_packing_capa_imp(bin, bee_first(index_set(capacity)), weight, capacity, holds);
