% Round trip: choose the town for each position, and look up the distance between neighbours.
include "all_different.mzn";
include "random.mzn";

int: n;
array[1..n, 1..n] of int: km = array2d(1..n, 1..n, [apart(800, 1, a, b) | a, b in 1..n]);

array[1..n] of var 1..n: town;

constraint all_different(town);
constraint town[1] = 1;

solve minimize sum(k in 1..n - 1)(km[town[k], town[k + 1]]) + km[town[n], town[1]];
