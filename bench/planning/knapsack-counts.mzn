% Knapsack: how many of each product to make from limited materials.
include "random.mzn";

int: n; int: materials;
array[1..materials, 1..n] of int: use = array2d(1..materials, 1..n, [draw(5, 250, 1, r, i) | r in 1..materials, i in 1..n]);
array[1..n] of int: profit = [sum(r in 1..materials)(use[r, i]) + draw(0, 200, 2, i) | i in 1..n];

array[1..n] of var 0..1000: made;

constraint forall(i in 1..n)(made[i] <= draw(3, 25, 3, i));
constraint forall(r in 1..materials)(sum(i in 1..n)(use[r, i] * made[i]) <= n * draw(500, 700, 4, r));

solve maximize sum(i in 1..n)(profit[i] * made[i]);
