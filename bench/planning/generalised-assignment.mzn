% Generalised assignment: orders go to plants with limited hours, and the faster plant costs more.
include "random.mzn";

int: n; int: plants;
array[1..n, 1..plants] of int: hours = array2d(1..n, 1..plants, [draw(5, 80, 1, o, p) | o in 1..n, p in 1..plants]);
array[1..n, 1..plants] of int: price = array2d(1..n, 1..plants, [1000 - 10 * hours[o, p] + draw(0, 250, 2, o, p) | o in 1..n, p in 1..plants]);

array[1..n] of var 1..plants: plant;

constraint forall(p in 1..plants)(sum(o in 1..n where plant[o] = p)(hours[o, p]) <= 34 * n div plants);

solve minimize sum(o in 1..n)(price[o, plant[o]]);
