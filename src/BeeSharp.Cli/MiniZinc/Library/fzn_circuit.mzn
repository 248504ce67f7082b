include "all_different.mzn";

predicate bee_circuit(array[int] of var int: xs, int: first);
predicate bee_circuit_reif(array[int] of var int: xs, int: first, var bool: holds);
predicate bee_circuit_imp(array[int] of var int: xs, int: first, var bool: holds);

predicate fzn_circuit(array[int] of var int: xs) = bee_circuit(xs, bee_first(index_set(xs)));
predicate fzn_circuit_reif(array[int] of var int: xs, var bool: holds) = bee_circuit_reif(xs, bee_first(index_set(xs)), holds);
predicate fzn_circuit_imp(array[int] of var int: xs, var bool: holds) = bee_circuit_imp(xs, bee_first(index_set(xs)), holds);
