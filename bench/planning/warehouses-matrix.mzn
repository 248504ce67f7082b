% Warehouse location: a 0/1 matrix says which depot serves which customer.
include "random.mzn";

int: depots; int: n;
array[1..n] of int: orders = [draw(10, 70, 1, c) | c in 1..n];
array[1..depots] of int: capacity = [draw(80, 180, 2, d) * n div depots | d in 1..depots];

array[1..depots] of var 0..1: built;
array[1..depots, 1..n] of var 0..1: serves;

constraint forall(c in 1..n)(sum(d in 1..depots)(serves[d, c]) = 1);
constraint forall(d in 1..depots, c in 1..n)(serves[d, c] <= built[d]);
constraint forall(d in 1..depots)(sum(c in 1..n)(orders[c] * serves[d, c]) <= capacity[d]);

solve minimize sum(d in 1..depots)(draw(8000, 20000, 3, d) * built[d])
    + sum(d in 1..depots, c in 1..n)(orders[c] * apart(200, 4, d, depots + c) * serves[d, c]);
