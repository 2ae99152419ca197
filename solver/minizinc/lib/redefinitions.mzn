% Sets become Booleans. The builtins that have no propagator are stated by those that have.
include "nosets.mzn";

function set of int: lcgcheck_values(var int: x) =
  assert(has_bounds(x), "lcgcheck takes a power value by value, so give its variables bounds", dom(x));

predicate int_mod(var int: x, var int: y, var int: z) =
  let { var int: quotient = x div y } in z = x - y * quotient /\ abs(z) < abs(y);

predicate int_pow(var int: x, var int: y, var int: z) =
  forall(u in lcgcheck_values(x), v in lcgcheck_values(y))(
    (x = u /\ y = v) ->
      if v >= 0 then z = pow(u, v) elseif u = 0 then false else z = 1 div pow(u, -v) endif
  );

predicate array_bool_xor(array[int] of var bool: xs) =
  let { var 0..length(xs): pairs } in sum(b in xs)(bool2int(b)) = 2 * pairs + 1;
