% Project scheduling: whenever an activity begins, those under way fit the resources.
include "random.mzn";

int: n; int: resources;
array[1..n] of int: minutes = [draw(20, 480, 1, a) | a in 1..n];
array[1..n, 1..resources] of int: use = array2d(1..n, 1..resources, [max(0, draw(-4, 9, 2, a, r)) | a in 1..n, r in 1..resources]);
array[1..resources] of int: supply = [draw(12, 18, 3, r) | r in 1..resources];

array[1..n] of var 0..50000: begin;

constraint forall(a, b in 1..n where a < b /\ draw(1, n, 4, a, b) <= 3)(begin[b] >= begin[a] + minutes[a]);
constraint forall(r in 1..resources, b in 1..n)(
    use[b, r] + sum(a in 1..n where a != b)(use[a, r] * (begin[a] <= begin[b] /\ begin[b] < begin[a] + minutes[a])) <= supply[r]);

solve minimize max(a in 1..n)(begin[a] + minutes[a]);
