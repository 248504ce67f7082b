% The values of each array are indices of the other, and so count from its first index.
predicate bee_inverse(array[int] of var int: f, int: f_from, array[int] of var int: g, int: g_from);
predicate bee_inverse_reif(array[int] of var int: f, int: f_from, array[int] of var int: g, int: g_from, var bool: holds);
predicate bee_inverse_imp(array[int] of var int: f, int: f_from, array[int] of var int: g, int: g_from, var bool: holds);

predicate fzn_inverse(array[int] of var int: f, array[int] of var int: invf) =
  bee_inverse(f, bee_first(index_set(invf)), invf, bee_first(index_set(f)));
predicate fzn_inverse_reif(array[int] of var int: f, array[int] of var int: invf, var bool: holds) =
  bee_inverse_reif(f, bee_first(index_set(invf)), invf, bee_first(index_set(f)), holds);
predicate fzn_inverse_imp(array[int] of var int: f, array[int] of var int: invf, var bool: holds) =
  bee_inverse_imp(f, bee_first(index_set(invf)), invf, bee_first(index_set(f)), holds);
