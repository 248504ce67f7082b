% The bounds stand apart from the choice of the first and the last task, so that they hold before that is made.
predicate fzn_span(var opt int: start, var int: duration, array[int] of var opt int: starts, array[int] of var int: durations) =
  let {
    set of int: Task = index_set(starts);
    array[Task] of var int: lead = array1d(Task, [deopt(starts[i]) - deopt(start) | i in Task]);
    array[Task] of var int: rest = array1d(Task, [duration - lead[i] - durations[i] | i in Task]);
  } in
  forall(i in Task)(occurs(starts[i]) -> occurs(start) /\ lead[i] >= 0 /\ rest[i] >= 0) /\
  (absent(start) \/ exists(i in Task)(occurs(starts[i]) /\ lead[i] <= 0)) /\
  (absent(start) \/ exists(i in Task)(occurs(starts[i]) /\ rest[i] <= 0)) /\
  (absent(start) -> duration = 0);
