% The longest trip from the first town to the last along one-way roads.
include "path.mzn";
include "roads.mzn";

constraint dpath(from, to, 1, n, has_town, has_road);

solve maximize total;
