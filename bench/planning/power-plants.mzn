% Plants meet an hourly demand. Each is off or within its range, costs to start, and then runs for three hours.
include "random.mzn";

int: n; int: hours;

array[1..n, 1..hours] of var 0..300: power;
array[1..n, 1..hours] of var bool: on;
function var bool: starts(int: p, int: h) = on[p, h] /\ not on[p, h - 1];

constraint forall(p in 1..n, h in 1..hours)(
    if on[p, h] then power[p, h] >= draw(20, 60, 1, p) /\ power[p, h] <= draw(120, 300, 2, p) else power[p, h] = 0 endif);
constraint forall(h in 1..hours)(sum(power[.., h]) = n * draw(60, 140, 3, h));
constraint forall(p in 1..n, h in 2..hours - 2)(starts(p, h) -> on[p, h + 1] /\ on[p, h + 2]);

solve minimize sum(p in 1..n, h in 1..hours)(draw(10, 30, 4, p) * power[p, h] + draw(200, 700, 5, p) * on[p, h])
    + sum(p in 1..n, h in 2..hours)(draw(500, 2000, 6, p) * starts(p, h));
