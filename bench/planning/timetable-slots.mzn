% Timetable: each lesson picks a slot of the week. Late lessons and teachers' days at school cost points.
include "all_different.mzn";
include "random.mzn";

int: groups; int: subjects;
int: periods = 6;
set of int: Lesson = 1..3;
int: teachers = groups * subjects div 6;
array[1..groups, 1..subjects] of int: taught_by =
    array2d(1..groups, 1..subjects, [k mod teachers + 1 | k in shuffled(groups * subjects, 1, 0)]);

array[1..groups, 1..subjects, Lesson] of var 0..5 * periods - 1: slot;

constraint forall(g in 1..groups)(all_different([slot[g, s, l] | s in 1..subjects, l in Lesson]));
constraint forall(t in 1..teachers)(all_different([slot[g, s, l] | g in 1..groups, s in 1..subjects, l in Lesson where taught_by[g, s] = t]));
constraint forall(g in 1..groups, s in 1..subjects)(all_different([slot[g, s, l] div periods | l in Lesson]));

solve minimize sum(x in array1d(slot))(x mod periods = periods - 1)
    + 4 * sum(t in 1..teachers, d in 0..4)(
        exists(g in 1..groups, s in 1..subjects, l in Lesson where taught_by[g, s] = t)(slot[g, s, l] div periods = d));
