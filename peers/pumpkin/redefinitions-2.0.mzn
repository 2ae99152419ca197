predicate array_int_maximum(var int: result, array[int] of var int: xs);
predicate array_int_minimum(var int: result, array[int] of var int: xs);

predicate bool_clause_reif(array[int] of var bool: ps, array[int] of var bool: ns, var bool: on) =
  array_bool_or(ps ++ [not n | n in ns], on);
