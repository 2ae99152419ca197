% A builtin with a body is one that Huub lacks. One without is what it takes beyond the standard.
include "nosets.mzn";

predicate bool_le(var bool: p, var bool: q) = bool_clause([q], [p]);
predicate bool_lt(var bool: p, var bool: q) = q /\ not p;
predicate bool_le_reif(var bool: p, var bool: q, var bool: on) = bool_clause_reif([q], [p], on);
predicate bool_lt_reif(var bool: p, var bool: q, var bool: on) = array_bool_and([not p, q], on);
predicate bool_or(var bool: p, var bool: q, var bool: on) = array_bool_or([p, q], on);
predicate int_mod(var int: x, var int: y, var int: rest) = rest = x - y * (x div y);

predicate int_eq_imp(var int: x, var int: y, var bool: on);
predicate int_lin_eq_imp(array[int] of int: ks, array[int] of var int: xs, int: k, var bool: on);
predicate int_ne_imp(var int: x, var int: y, var bool: on);
predicate int_lin_ne_imp(array[int] of int: ks, array[int] of var int: xs, int: k, var bool: on);
predicate int_le_imp(var int: x, var int: y, var bool: on);
predicate int_lin_le_imp(array[int] of int: ks, array[int] of var int: xs, int: k, var bool: on);

predicate bool_and(var bool: p, var bool: q, var bool: on) = array_bool_and([p, q], on);
predicate array_bool_or(array[int] of var bool: ps, var bool: on) = bool_clause_reif(ps, [], on);
predicate bool_lin_le(array[int] of int: ks, array[int] of var bool: ps, int: k) =
  int_lin_le(ks, [bool2int(p) | p in ps], k);
predicate int_plus(var int: x, var int: y, var int: z) = int_lin_eq([1, 1, -1], [x, y, z], 0);
predicate int_lt(var int: x, var int: y) = int_lin_le([1, -1], [x, y], -1);
predicate int_lt_reif(var int: x, var int: y, var bool: on) =
  int_lin_le_reif([1, -1], [x, y], -1, on);
