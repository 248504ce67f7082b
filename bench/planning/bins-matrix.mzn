% Bin packing: a 0/1 matrix puts parcels on the fewest pallets.
include "random.mzn";

int: n; int: pallets;
array[1..n] of int: kg = [draw(120, 620, 1, i) | i in 1..n];

array[1..n, 1..pallets] of var 0..1: put;
array[1..pallets] of var 0..1: used;

constraint forall(i in 1..n)(sum(b in 1..pallets)(put[i, b]) = 1);
constraint forall(b in 1..pallets)(sum(i in 1..n)(kg[i] * put[i, b]) <= 1000 * used[b]);

solve minimize sum(used);
