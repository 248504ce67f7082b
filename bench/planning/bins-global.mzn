% Bin packing: the global constraint, with the highest pallet number as low as possible.
include "bin_packing.mzn";
include "random.mzn";

int: n; int: pallets;

array[1..n] of var 1..pallets: pallet;

constraint bin_packing(1000, pallet, [draw(120, 620, 1, i) | i in 1..n]);

solve minimize max(pallet);
