% Job shop: of two operations on one machine, one ends before the other begins.
include "random.mzn";

int: n; int: m;
array[1..n, 1..m] of int: route = array2d(1..n, 1..m, [k | j in 1..n, k in shuffled(m, 1, j)]);
array[1..n, 1..m] of int: p = array2d(1..n, 1..m, [draw(5, 120, 2, j, k) | j in 1..n, k in 1..m]);

array[1..n, 1..m] of var 0..100000: begin;  % by job and machine

constraint forall(j in 1..n, o in 1..m - 1)(begin[j, route[j, o]] + p[j, route[j, o]] <= begin[j, route[j, o + 1]]);
constraint forall(k in 1..m, a, b in 1..n where a < b)(begin[a, k] + p[a, k] <= begin[b, k] \/ begin[b, k] + p[b, k] <= begin[a, k]);

solve minimize max(j in 1..n, k in 1..m)(begin[j, k] + p[j, k]);
