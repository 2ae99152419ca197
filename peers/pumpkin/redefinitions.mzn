% A builtin with a body is one that Pumpkin lacks. One without is what it takes beyond the standard.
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

predicate pumpkin_bool_xor(var bool: p, var bool: q);
predicate pumpkin_bool_xor_reif(var bool: p, var bool: q, var bool: on);
predicate bool_xor(var bool: p, var bool: q) = pumpkin_bool_xor(p, q);
predicate bool_xor(var bool: p, var bool: q, var bool: on) = pumpkin_bool_xor_reif(p, q, on);
predicate array_bool_xor(array[int] of var bool: ps) = sum(ps) mod 2 = 1;
predicate int_pow(var int: x, var int: y, var int: power) =
  exists(base in dom(x), k in dom(y) where k >= 0)(x = base /\ y = k /\ power = pow(base, k));
