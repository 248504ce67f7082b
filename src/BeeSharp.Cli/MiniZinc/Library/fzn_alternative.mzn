% At most one option occurs, so the task is that option, and no least start or greatest end is needed.
predicate fzn_alternative(var opt int: start, var int: duration, array[int] of var opt int: starts, array[int] of var int: durations) =
  sum(s in starts)(occurs(s)) = occurs(start) /\
  duration = sum(i in index_set(starts))(occurs(starts[i]) * durations[i]) /\
  forall(s in starts)(occurs(s) -> deopt(s) = deopt(start));
