% The solver has sums and clauses. What is not linear is taken case by case.
include "nosets.mzn";

function set of int: lcgcheck_values(var int: x) =
  assert(
    has_bounds(x),
    "lcgcheck takes a product, quotient or power value by value, so give its variables bounds",
    dom(x)
  );

predicate int_times(var int: x, var int: y, var int: z) =
  if has_bounds(x) /\ (not has_bounds(y) \/ dom_size(x) <= dom_size(y)) then
    forall(v in lcgcheck_values(x))(x = v -> z = v * y)
  else
    forall(v in lcgcheck_values(y))(y = v -> z = v * x)
  endif;

predicate lcgcheck_divides(var int: x, int: y, var int: quotient) =
  if y = 0 then
    false
  else
    let { var int: rest = x - y * quotient } in
    rest < abs(y) /\ -rest < abs(y) /\ (x >= 0 -> rest >= 0) /\ (x <= 0 -> rest <= 0)
  endif;

predicate int_div(var int: x, var int: y, var int: z) =
  forall(v in lcgcheck_values(y))(y = v -> lcgcheck_divides(x, v, z));

predicate int_mod(var int: x, var int: y, var int: z) =
  let { int: most = max(max(lcgcheck_values(x)), -lb(x)); var -most..most: quotient } in
  int_div(x, y, quotient) /\ forall(v in lcgcheck_values(y))(y = v -> z = x - v * quotient);

predicate int_pow(var int: x, var int: y, var int: z) =
  forall(u in lcgcheck_values(x), v in lcgcheck_values(y))(
    (x = u /\ y = v) ->
      if v >= 0 then z = pow(u, v) elseif u = 0 then false else z = 1 div pow(u, -v) endif
  );

predicate array_bool_xor(array[int] of var bool: x) =
  let { var 0..length(x): pairs } in sum(b in x)(bool2int(b)) = 2 * pairs + 1;
