% Set cover: for each skill, someone who has it is hired.
include "random.mzn";

int: people; int: skills;

array[1..people] of var bool: hired;

constraint forall(s in 1..skills)(exists(k in 1..14)(hired[draw(1, people, 1, s, k)]));

solve minimize sum(p in 1..people)(draw(200, 900, 2, p) * hired[p]);
