include "fzn_bin_packing_capa.mzn";

function set of int: bee_bins(array[int] of var int: bin) = if length(bin) = 0 then {} else lb_array(bin)..ub_array(bin) endif;

predicate fzn_bin_packing(int: capacity, array[int] of var int: bin, array[int] of int: weight) =
  bee_fit_in_bins(bin, bee_first(bee_bins(bin)), weight, [capacity | b in bee_bins(bin)]);
predicate fzn_bin_packing_reif(int: capacity, array[int] of var int: bin, array[int] of int: weight, var bool: holds) =
  bee_bin_packing_capa_reif(bin, bee_first(bee_bins(bin)), weight, [capacity | b in bee_bins(bin)], holds);
