% Towns in a square. Each has roads to two near ones and to the next by number, so all are connected.
include "../random.mzn";

int: n;
set of int: Town = 1..n;
set of int: Road = 1..3 * n;

function array[int] of int: ends(int: a) =
    let { array[int] of int: nearest = sort_by([b | b in Town where b != a], [apart(1000, 1, a, b) | b in Town where b != a]) }
    in [nearest[1 + a mod 2], nearest[3 + a mod 2], a mod n + 1];

array[Road] of int: from = [a | a in Town, k in 1..3];
array[Road] of int: to = [b | a in Town, b in ends(a)];
array[Road] of int: km = [1 + apart(100, 1, from[r], to[r]) | r in Road];

array[Town] of var bool: has_town;
array[Road] of var bool: has_road;
var int: total = sum(r in Road)(km[r] * has_road[r]);
