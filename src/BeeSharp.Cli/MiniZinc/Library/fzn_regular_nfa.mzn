include "fzn_table_int.mzn";

% A table of the allowed steps links each state to the next, where the standard definition picks among sets.
predicate bee_regular_nfa(array[int] of var int: xs, int: Q, set of int: S, array[int, int] of set of int: d, int: q0, set of int: F) =
  let {
    array[int] of var int: word = array1d(xs);
    array[0..length(xs)] of var 1..Q: state;
    array[int] of int: steps = [cell | q in 1..Q, s in S, next in d[q, s], cell in [q, s, next]];
  } in
  state[0] = q0 /\ state[length(xs)] in F /\
  forall (i in 1..length(xs)) (bee_table([state[i - 1], word[i], state[i]], length(steps) div 3, steps));

predicate fzn_regular_nfa(array[int] of var int: xs, int: Q, int: S, array[int, int] of set of int: d, int: q0, set of int: F) =
  bee_regular_nfa(xs, Q, 1..S, d, q0, F);
