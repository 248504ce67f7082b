include "fzn_table_int.mzn";

% One sum of the steps' costs, where the standard definition keeps every running total.
predicate fzn_cost_regular(
  array[int] of var int: xs, int: Q, int: S, array[int, int] of int: d, int: q0, set of int: F, array[int, int] of int: cost, var int: total_cost
) =
  let {
    array[int] of var int: word = array1d(xs);
    array[0..length(xs)] of var 1..Q: state;
    array[1..length(xs)] of var {c | c in cost}: paid;
    array[int] of int: steps = [cell | q in 1..Q, s in 1..S where d[q, s] > 0, cell in [q, s, d[q, s], cost[q, s]]];
  } in
  state[0] = q0 /\ state[length(xs)] in F /\ total_cost = sum(paid) /\
  forall (i in 1..length(xs)) (bee_table([state[i - 1], word[i], state[i], paid[i]], length(steps) div 4, steps));
