% Flexible shop: each operation picks a machine by number, and its duration is looked up.
include "random.mzn";

int: n; int: stages; int: m;
set of int: Op = 1..n * stages;  % job by job
array[Op, 1..m] of int: p = array2d(Op, 1..m, [draw(10, 90, 1, o, k) | o in Op, k in 1..m]);
array[Op] of set of int: able = [{draw(1, m, 2, o, k) | k in 1..4} | o in Op];

array[Op] of var 1..m: unit;
array[Op] of var 0..20000: begin;
array[Op] of var int: done = [begin[o] + p[o, unit[o]] | o in Op];

constraint forall(o in Op)(unit[o] in able[o]);
constraint forall(o in Op where o mod stages != 0)(done[o] <= begin[o + 1]);
constraint forall(a, b in Op where a < b)(unit[a] = unit[b] -> done[a] <= begin[b] \/ done[b] <= begin[a]);

solve minimize max(done);
