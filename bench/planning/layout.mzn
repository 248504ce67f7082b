% Quadratic assignment: place departments so that goods travel least.
include "all_different.mzn";
include "random.mzn";

int: n;
array[1..n, 1..n] of int: metres = array2d(1..n, 1..n, [apart(150, 1, a, b) | a, b in 1..n]);
array[1..n, 1..n] of int: trips = array2d(1..n, 1..n, [max(0, draw(-40, 40, 2, a, b)) | a, b in 1..n]);

array[1..n] of var 1..n: spot;

constraint all_different(spot);

solve minimize sum(a, b in 1..n where a < b)(trips[a, b] * metres[spot[a], spot[b]]);
