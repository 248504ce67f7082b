% The shortest network that joins every fifth town.
include "steiner.mzn";
include "roads.mzn";

constraint steiner(n, card(Road), from, to, km, has_town, has_road, total);
constraint forall(t in Town where t mod 5 = 0)(has_town[t]);

solve minimize total;
