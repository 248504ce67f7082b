% Deliveries from depot 0: 0/1 arcs, with big-M constraints on the loads.
include "random.mzn";

int: n; int: trucks;
int: payload = 1200;
array[1..n] of int: kg = [draw(40, 300, 1, c) | c in 1..n];

array[0..n, 0..n] of var 0..1: arc;
array[1..n] of var 0..payload: delivered;

constraint forall(a in 0..n)(arc[a, a] = 0);
constraint forall(c in 1..n)(sum(a in 0..n)(arc[a, c]) = 1 /\ sum(b in 0..n)(arc[c, b]) = 1 /\ delivered[c] >= kg[c]);
constraint sum(c in 1..n)(arc[0, c]) <= trucks;
constraint forall(a, b in 1..n where a != b)(delivered[b] >= delivered[a] + kg[b] - 10000 * (1 - arc[a, b]));

solve minimize sum(a, b in 0..n)(apart(120, 2, a, b) * arc[a, b]);
