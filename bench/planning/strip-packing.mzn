% Strip packing: cut rectangles from the shortest piece of a roll.
include "diffn.mzn";
include "random.mzn";

int: n; int: width;
array[1..n] of int: w = [draw(10, 70, 1, i) | i in 1..n];
array[1..n] of int: h = [draw(10, 90, 2, i) | i in 1..n];

array[1..n] of var 0..width: x;
array[1..n] of var 0..sum(h): y;

constraint forall(i in 1..n)(x[i] + w[i] <= width);
constraint diffn(x, y, w, h);

solve minimize max(i in 1..n)(y[i] + h[i]);
