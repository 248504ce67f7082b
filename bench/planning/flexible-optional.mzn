% Flexible shop: each operation is one of several optional tasks.
include "alternative.mzn";
include "disjunctive_opt.mzn";
include "random.mzn";

int: n; int: stages; int: m;
set of int: Op = 1..n * stages;  % job by job
set of int: Way = 1..3;
array[Op, Way] of int: unit = array2d(Op, Way, [shuffled(m, 1, o)[w] | o in Op, w in Way]);
array[Op, Way] of int: p = array2d(Op, Way, [draw(10, 90, 2, o, w) | o in Op, w in Way]);

array[Op] of var 0..20000: begin;
array[Op] of var 0..90: length;
array[Op, Way] of var opt 0..20000: run;

constraint forall(o in Op)(alternative(begin[o], length[o], [run[o, w] | w in Way], [p[o, w] | w in Way]));
constraint forall(o in Op where o mod stages != 0)(begin[o] + length[o] <= begin[o + 1]);
constraint forall(k in 1..m)(
    disjunctive([run[o, w] | o in Op, w in Way where unit[o, w] = k], [p[o, w] | o in Op, w in Way where unit[o, w] = k]));

solve minimize max(o in Op)(begin[o] + length[o]);
