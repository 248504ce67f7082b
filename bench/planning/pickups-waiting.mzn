% One van takes loads from pickups to drops, each within its time, and may wait anywhere. The horizon is far too long.
include "globals.mzn";
include "random.mzn";

int: loads;
int: n = 2 * loads + 2;
array[1..n, 1..n] of int: drive = array2d(1..n, 1..n, [apart(100, 1, a, b) | a, b in 1..n]);

array[1..n] of var 1..n: next;
array[1..n] of var 0..1000000: arrival;
array[1..n - 1] of var 0..1000: wait;

constraint circuit(next) /\ next[n] = 1;
constraint forall(a in 1..n - 1)(arrival[a] + wait[a] + drive[a, next[a]] = arrival[next[a]]);
constraint forall(l in 1..loads)(arrival[2 * l] + 30 <= arrival[2 * l + 1] /\ arrival[2 * l + 1] <= arrival[2 * l] + 200);

solve minimize sum(a in 1..n - 1)(wait[a] + drive[a, next[a]]);
