% The shortest trip from the first town to the last by way of every sixth.
include "path.mzn";
include "roads.mzn";

constraint path(from, to, 1, n, has_town, has_road);
constraint forall(t in Town where t mod 6 = 0)(has_town[t]);

solve minimize total;
