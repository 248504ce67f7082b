% A network that joins the towns which pay for their roads.
include "tree.mzn";
include "roads.mzn";

var Town: root;

constraint tree(from, to, root, has_town, has_road);

solve maximize sum(t in Town)(draw(0, 70, 5, t) * has_town[t]) - total;
