% Set cover: each skill is counted at least once among the people hired.
include "random.mzn";

int: people; int: skills;
array[1..skills] of set of int: holders = [{draw(1, people, 1, s, k) | k in 1..14} | s in 1..skills];

array[1..people] of var 0..1: hired;

constraint forall(s in 1..skills)(sum(p in holders[s])(hired[p]) >= 1);

solve minimize sum(p in 1..people)(draw(200, 900, 2, p) * hired[p]);
