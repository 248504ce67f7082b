% Roster: one duty for each nurse and day, with rules on windows of days. Dislikes and uneven workloads cost points.
include "random.mzn";

int: nurses; int: days;
enum Duty = {Off, Morning, Evening, Night};
array[Duty] of int: wanted = [0, nurses div 3, nurses div 4, nurses div 8];

array[1..nurses, 1..days] of var Duty: duty;
array[1..nurses] of var int: worked = [sum(d in 1..days)(duty[p, d] != Off) | p in 1..nurses];

constraint forall(d in 1..days, s in Morning..Night)(sum(p in 1..nurses)(duty[p, d] = s) >= wanted[s]);
constraint forall(p in 1..nurses, d in 1..days - 1)(duty[p, d] = Night -> duty[p, d + 1] in {Night, Off});
constraint forall(p in 1..nurses, d in 1..days - 1)(duty[p, d] = Evening -> duty[p, d + 1] != Morning);
constraint forall(p in 1..nurses, d in 1..days - 6)(sum(e in d..d + 6)(duty[p, e] = Off) >= 2);

solve minimize 20 * (max(worked) - min(worked))
    + sum(p in 1..nurses, d in 1..days)(draw(1, 9, 1, p, d) * (duty[p, d] = to_enum(Duty, draw(2, 4, 2, p, d))))
    + sum(p in 1..nurses, d in 1..days where draw(1, 4, 3, p, d) = 1)(5 * (duty[p, d] != Off));
