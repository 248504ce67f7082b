include "all_different.mzn";

predicate bee_subcircuit(array[int] of var int: xs, int: first);
predicate bee_subcircuit_reif(array[int] of var int: xs, int: first, var bool: holds);
predicate bee_subcircuit_imp(array[int] of var int: xs, int: first, var bool: holds);

predicate fzn_subcircuit(array[int] of var int: xs) = bee_subcircuit(xs, bee_first(index_set(xs)));
predicate fzn_subcircuit_reif(array[int] of var int: xs, var bool: holds) = bee_subcircuit_reif(xs, bee_first(index_set(xs)), holds);
predicate fzn_subcircuit_imp(array[int] of var int: xs, var bool: holds) = bee_subcircuit_imp(xs, bee_first(index_set(xs)), holds);
