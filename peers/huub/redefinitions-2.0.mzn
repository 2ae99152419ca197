predicate huub_array_int_maximum(var int: result, array[int] of var int: xs);
predicate array_int_maximum(var int: result, array[int] of var int: xs) =
  huub_array_int_maximum(result, xs);

predicate huub_array_int_minimum(var int: result, array[int] of var int: xs);
predicate array_int_minimum(var int: result, array[int] of var int: xs) =
  huub_array_int_minimum(result, xs);

predicate huub_bool_clause_reif(array[int] of var bool: ps, array[int] of var bool: ns, var bool: on);
predicate bool_clause_reif(array[int] of var bool: ps, array[int] of var bool: ns, var bool: on) =
  huub_bool_clause_reif(ps, ns, on);
