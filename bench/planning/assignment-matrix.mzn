% Assignment: a 0/1 matrix with one entry in each row and each column.
include "random.mzn";

int: n;

array[1..n, 1..n] of var 0..1: does;

constraint forall(w in 1..n)(sum(j in 1..n)(does[w, j]) = 1);
constraint forall(j in 1..n)(sum(w in 1..n)(does[w, j]) = 1);

solve minimize sum(w, j in 1..n)(draw(50, 2000, 1, w, j) * does[w, j]);
