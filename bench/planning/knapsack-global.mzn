% Knapsack: the global constraint, with up to three of each item.
include "knapsack.mzn";
include "random.mzn";

int: n;
array[1..n] of int: mass = [draw(40, 900, 1, i) | i in 1..n];
array[1..n] of int: profit = [mass[i] + draw(0, 300, 2, i) | i in 1..n];

array[1..n] of var 0..3: packed;
var 0..sum(mass): total_mass;
var 0..3 * sum(profit): total_profit;

constraint knapsack(mass, profit, packed, total_mass, total_profit);

solve maximize total_profit;
