% Open shop: each car visits every station, in any order.
include "disjunctive.mzn";
include "random.mzn";

int: n; int: m;
array[1..n, 1..m] of int: p = array2d(1..n, 1..m, [draw(10, 180, 1, c, s) | c in 1..n, s in 1..m]);

array[1..n, 1..m] of var 0..sum(p): begin;

constraint forall(c in 1..n)(disjunctive(row(begin, c), row(p, c)));
constraint forall(s in 1..m)(disjunctive(col(begin, s), col(p, s)));

solve minimize max(c in 1..n, s in 1..m)(begin[c, s] + p[c, s]);
