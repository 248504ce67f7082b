% Lot sizing: products share a plant, and set-ups are weighed against stock.
include "random.mzn";

int: n; int: weeks;
array[1..n, 1..weeks] of int: sold = array2d(1..n, 1..weeks, [max(0, draw(-40, 200, 1, p, w)) | p in 1..n, w in 1..weeks]);

array[1..n, 1..weeks] of var 0..5000: made;
array[1..n, 0..weeks] of var 0..5000: stock;
array[1..n, 1..weeks] of var bool: set_up;

constraint forall(p in 1..n)(stock[p, 0] = 100);
constraint forall(p in 1..n, w in 1..weeks)(stock[p, w] = stock[p, w - 1] + made[p, w] - sold[p, w] /\ made[p, w] <= 5000 * set_up[p, w]);
constraint forall(w in 1..weeks)(sum(p in 1..n)(made[p, w] + 25 * set_up[p, w]) <= 135 * n);

solve minimize sum(p in 1..n, w in 1..weeks)(draw(300, 1200, 2, p) * set_up[p, w] + draw(1, 4, 3, p) * stock[p, w]);
