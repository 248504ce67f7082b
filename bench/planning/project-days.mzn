% Project scheduling: on every day, the running activities fit the resources.
include "random.mzn";

int: n; int: resources;
array[1..n] of int: days = [draw(1, 8, 1, a) | a in 1..n];
array[1..n, 1..resources] of int: use = array2d(1..n, 1..resources, [max(0, draw(-4, 9, 2, a, r)) | a in 1..n, r in 1..resources]);
array[1..resources] of int: supply = [draw(12, 18, 3, r) | r in 1..resources];
int: last = sum(days);

array[1..n] of var 0..last: begin;
var 0..last: span;

constraint forall(a in 1..n)(begin[a] + days[a] <= span);
constraint forall(a, b in 1..n where a < b /\ draw(1, n, 4, a, b) <= 3)(begin[b] >= begin[a] + days[a]);
constraint forall(r in 1..resources, t in 0..last)(
    sum(a in 1..n)(use[a, r] * bool2int(begin[a] <= t /\ t < begin[a] + days[a])) <= supply[r]);

solve minimize span;
