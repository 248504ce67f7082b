% Seating plan: friends share a table, and rivals never do.
include "random.mzn";

int: tables; int: seats;
int: n = tables * seats - 3;
function int: bond(int: a, int: b) = draw(1, 100, 1, a, b);

array[1..n] of var 1..tables: seated;

constraint forall(t in 1..tables)(count(g in 1..n)(seated[g] = t) <= seats);
constraint forall(a, b in 1..n where a < b /\ bond(a, b) <= 3)(seated[a] != seated[b]);

solve maximize sum(a, b in 1..n where a < b /\ bond(a, b) > 85)(draw(1, 10, 2, a, b) * (seated[a] = seated[b]));
