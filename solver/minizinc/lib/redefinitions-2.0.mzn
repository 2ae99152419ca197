% The reader takes these as they are.
predicate bool_clause_reif(array[int] of var bool: p, array[int] of var bool: n, var bool: b);
predicate array_int_maximum(var int: m, array[int] of var int: x);
predicate array_int_minimum(var int: m, array[int] of var int: x);
