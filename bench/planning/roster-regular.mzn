% Roster: an automaton holds the rest rules, and each duty has a price.
include "regular.mzn";
include "global_cardinality.mzn";
include "random.mzn";

int: nurses; int: days;
set of int: Duty = 1..3;  % day, night, off
% The states: rested; after one to four duties, the last by day; after one and two nights.
array[1..7, Duty] of int: step = [| 2, 6, 1 | 3, 6, 1 | 4, 6, 1 | 5, 7, 1 | 0, 0, 1 | 0, 7, 1 | 0, 0, 1 |];

array[1..nurses, 1..days] of var Duty: duty;

constraint forall(p in 1..nurses)(regular(row(duty, p), 7, 3, step, 1, 1..7));
constraint forall(d in 1..days)(global_cardinality(col(duty, d), [1, 2], [nurses * 2 div 5, nurses div 5]));

solve minimize sum(p in 1..nurses, d in 1..days)([draw(0, 20, s, p, d) | s in Duty][duty[p, d]]);
