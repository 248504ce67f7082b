include "fzn_bin_packing_capa.mzn";

predicate bee_same_bins(int: capacity, array[int] of var int: bin, array[int] of int: weight) =
  let { set of int: bins = if length(bin) = 0 then {} else lb_array(bin)..ub_array(bin) endif } in
  bee_bin_packing_capa(bin, bee_first(bins), weight, [capacity | b in bins]);

predicate fzn_bin_packing(int: capacity, array[int] of var int: bin, array[int] of int: weight) = bee_same_bins(capacity, bin, weight);
predicate fzn_bin_packing_reif(int: capacity, array[int] of var int: bin, array[int] of int: weight, var bool: holds) =
  holds <-> bee_same_bins(capacity, bin, weight);
