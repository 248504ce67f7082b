% Round trip: 0/1 arcs, with the big-M ranks of Miller, Tucker and Zemlin against subtours.
include "random.mzn";

int: n;

array[1..n, 1..n] of var 0..1: arc;
array[2..n] of var 2..n: rank;

constraint forall(a in 1..n)(arc[a, a] = 0 /\ sum(b in 1..n)(arc[a, b]) = 1 /\ sum(b in 1..n)(arc[b, a]) = 1);
constraint forall(a, b in 2..n where a != b)(rank[a] - rank[b] + n * arc[a, b] <= n - 1);

solve minimize sum(a, b in 1..n)(apart(800, 1, a, b) * arc[a, b]);
