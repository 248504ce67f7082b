% Knapsack: the cargo is a set variable, limited in mass and volume.
include "random.mzn";

int: n;
array[1..n] of int: mass = [draw(40, 900, 1, i) | i in 1..n];
array[1..n] of int: volume = [draw(10, 400, 2, i) | i in 1..n];
array[1..n] of int: profit = [mass[i] + volume[i] + draw(0, 300, 3, i) | i in 1..n];

var set of 1..n: cargo;

constraint sum(i in cargo)(mass[i]) <= sum(mass) div 3;
constraint sum(i in cargo)(volume[i]) <= sum(volume) div 3;

solve maximize sum(i in cargo)(profit[i]);
