% Graph colouring: exams that share a student take different slots, and the last comes as early as possible.
include "random.mzn";

int: n; int: percent;

array[1..n] of var 1..n: slot;

constraint forall(a, b in 1..n where a < b /\ draw(1, 100, 1, a, b) <= percent)(slot[a] != slot[b]);

solve minimize max(slot);
