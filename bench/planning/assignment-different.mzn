% Assignment: every job gets a different worker.
include "all_different.mzn";
include "random.mzn";

int: n;

array[1..n] of var 1..n: worker;

constraint all_different(worker);

solve minimize sum(j in 1..n)([draw(50, 2000, 1, w, j) | w in 1..n][worker[j]]);
