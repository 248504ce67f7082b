% Round trip: the towns' successors form a circuit.
include "circuit.mzn";
include "random.mzn";

int: n;

array[1..n] of var 1..n: successor;

constraint circuit(successor);

solve minimize sum(a in 1..n)([apart(800, 1, a, b) | b in 1..n][successor[a]]);
