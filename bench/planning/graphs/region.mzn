% The most valuable connected region of a quarter of the towns.
include "connected.mzn";
include "roads.mzn";

constraint connected(from, to, has_town, has_road) /\ sum(has_town) <= n div 4;

solve maximize sum(t in Town)(draw(-30, 50, 5, t) * has_town[t]);
