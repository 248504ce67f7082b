% Job shop: one disjunctive constraint for each machine.
include "disjunctive.mzn";
include "random.mzn";

int: n; int: m;
array[1..n, 1..m] of int: route = array2d(1..n, 1..m, [k | j in 1..n, k in shuffled(m, 1, j)]);
array[1..n, 1..m] of int: p = array2d(1..n, 1..m, [draw(5, 120, 2, j, k) | j in 1..n, k in 1..m]);

array[1..n, 1..m] of var 0..sum(p): begin;  % by job and machine

constraint forall(j in 1..n, o in 1..m - 1)(begin[j, route[j, o]] + p[j, route[j, o]] <= begin[j, route[j, o + 1]]);
constraint forall(k in 1..m)(disjunctive(col(begin, k), col(p, k)));

solve minimize max(j in 1..n)(begin[j, route[j, m]] + p[j, route[j, m]]);
