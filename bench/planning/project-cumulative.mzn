% Project scheduling: one cumulative constraint for each resource.
include "cumulative.mzn";
include "random.mzn";

int: n; int: resources;
array[1..n] of int: minutes = [draw(20, 480, 1, a) | a in 1..n];

array[1..n] of var 0..sum(minutes): begin;

constraint forall(b in 1..n, a in {b - draw(1, 25, 4, b, k) | k in 1..2} where a >= 1)(begin[b] >= begin[a] + minutes[a]);
constraint forall(r in 1..resources)(cumulative(begin, minutes, [max(0, draw(-4, 9, 2, a, r)) | a in 1..n], draw(12, 18, 3, r)));

solve minimize max(a in 1..n)(begin[a] + minutes[a]);
