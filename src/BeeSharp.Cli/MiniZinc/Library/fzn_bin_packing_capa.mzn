include "fzn_bin_packing_load.mzn";

predicate bee_bin_packing_capa(array[int] of var int: bin, int: first, array[int] of int: weight, array[int] of int: capacity);
predicate bee_bin_packing_capa_reif(
  array[int] of var int: bin, int: first, array[int] of int: weight, array[int] of int: capacity, var bool: holds
);
predicate bee_bin_packing_capa_imp(
  array[int] of var int: bin, int: first, array[int] of int: weight, array[int] of int: capacity, var bool: holds
);

% With a variable for each load, the constraint reaches every engine whole.
predicate bee_fit_in_bins(array[int] of var int: bin, int: first, array[int] of int: weight, array[int] of int: capacity) =
  let { array[index_set(capacity)] of var 0..max([0] ++ [c | c in capacity]): load } in
  forall(b in index_set(capacity))(load[b] <= capacity[b]) /\ bee_bin_packing_load(bin, first, weight, load);

predicate fzn_bin_packing_capa(array[int] of int: capacity, array[int] of var int: bin, array[int] of int: weight) =
  bee_fit_in_bins(bin, bee_first(index_set(capacity)), weight, capacity);
predicate fzn_bin_packing_capa_reif(array[int] of int: capacity, array[int] of var int: bin, array[int] of int: weight, var bool: holds) =
  bee_bin_packing_capa_reif(bin, bee_first(index_set(capacity)), weight, capacity, holds);
predicate fzn_bin_packing_capa_imp(array[int] of int: capacity, array[int] of var int: bin, array[int] of int: weight, var bool: holds) =
  bee_bin_packing_capa_imp(bin, bee_first(index_set(capacity)), weight, capacity, holds);
