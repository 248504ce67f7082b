% Deliveries with time windows: each visit has a truck and a predecessor.
include "circuit.mzn";
include "random.mzn";

int: n; int: trucks;
set of int: Node = 1..n + trucks;  % the customers, then each truck's departure from place 0
array[Node] of int: place = [if a <= n then a else 0 endif | a in Node];
array[Node, Node] of int: drive = array2d(Node, Node, [apart(60, 1, place[a], place[b]) | a, b in Node]);
array[1..n] of int: earliest = [draw(480, 900, 2, c) | c in 1..n];

array[Node] of var Node: previous;
array[Node] of var 1..trucks: truck;
array[Node] of var 0..1440: clock;

constraint circuit(previous);
constraint forall(t in 1..trucks)(truck[n + t] = t /\ clock[n + t] = 420);
constraint forall(c in 1..n)(truck[c] = truck[previous[c]] /\ clock[c] >= clock[previous[c]] + 15 + drive[previous[c], c]);
constraint forall(c in 1..n)(earliest[c] <= clock[c] /\ clock[c] <= earliest[c] + 180);
constraint forall(t in 1..trucks)(sum(c in 1..n where truck[c] = t)(draw(40, 300, 3, c)) <= 1200);

solve minimize sum(a in Node)(drive[previous[a], a]);
