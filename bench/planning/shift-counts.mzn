% Shift covering: how many agents begin each kind of shift at each hour of a repeating plan.
include "random.mzn";

int: days;
int: hours = 24 * days;
array[1..3] of int: length = [4, 6, 8];
array[1..3] of int: pay = [104, 147, 184];
function int: needed(int: h) = if h mod 24 in 8..19 then draw(25, 60, 1, h) else draw(4, 15, 1, h) endif;

array[0..hours - 1, 1..3] of var 0..200: begin;

constraint forall(h in 0..hours - 1)(sum(k in 1..3, ago in 0..length[k] - 1)(begin[(h + hours - ago) mod hours, k]) >= needed(h));

solve minimize sum(h in 0..hours - 1, k in 1..3)((pay[k] + if h mod 24 < 6 then 35 else 0 endif) * begin[h, k]);
