% BeeSharp's library for MiniZinc. `bee minizinc install` replaces this folder, so keep nothing else in it.
%
% A predicate without a body reaches the solver, which knows each one with its _reif and _imp forms. One file holds all three.
% The builtins have no _imp forms here: from `b <-> p` the compiler finds out for itself which direction it needs.
% A file includes what the standard file of its name does, as models come to rely on that.

% Flattening makes every array count from 1, so a global that takes indices is told the first one.
function int: bee_first(set of int: indices) = if card(indices) = 0 then 1 else min(indices) endif;
