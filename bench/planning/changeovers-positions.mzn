% One line with cleaning between batches: choose the batch for each position, for the least weighted delay.
include "all_different.mzn";
include "random.mzn";

int: n;
array[1..n] of int: p = [draw(20, 140, 1, b) | b in 1..n];
array[1..n] of int: promised = [draw(100, 80 * n, 2, b) | b in 1..n];
array[1..n] of int: fine = [draw(1, 8, 3, b) | b in 1..n];
array[1..n, 1..n] of int: cleaning = array2d(1..n, 1..n, [draw(5, 45, 4, a, b) | a, b in 1..n]);

array[1..n] of var 1..n: batch;
array[1..n] of var 0..20000: done;

constraint all_different(batch);
constraint done[1] = p[batch[1]];
constraint forall(k in 2..n)(done[k] = done[k - 1] + cleaning[batch[k - 1], batch[k]] + p[batch[k]]);

solve minimize sum(k in 1..n)(fine[batch[k]] * max(done[k] - promised[batch[k]], 0));
