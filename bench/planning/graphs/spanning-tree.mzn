% The shortest network of all towns, with at most three roads at each.
include "weighted_spanning_tree.mzn";
include "roads.mzn";

constraint weighted_spanning_tree(n, card(Road), from, to, km, has_road, total) /\ forall(has_town);
constraint forall(t in Town)(sum(r in Road where t in {from[r], to[r]})(has_road[r]) <= 3);

solve minimize total;
