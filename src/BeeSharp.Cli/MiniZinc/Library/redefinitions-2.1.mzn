predicate float_in(var float: x, float: a, float: b) = a <= x /\ x <= b;

% It arrives whole, as a list of numbers tells by what the variable can be scaled.
predicate float_dom(var float: x, array[int] of float: ends);
predicate float_dom_reif(var float: x, array[int] of float: ends, var bool: holds);
