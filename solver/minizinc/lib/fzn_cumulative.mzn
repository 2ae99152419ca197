% Whole if all sizes are fixed. Otherwise the load is summed at each task's start.
predicate fzn_cumulative(
  array[int] of var int: s, array[int] of int: p, array[int] of int: demand, int: capacity
);

predicate fzn_cumulative(
  array[int] of var int: s, array[int] of var int: p, array[int] of var int: demand,
  var int: capacity
) =
  if forall(size in p ++ demand ++ [capacity])(is_fixed(size)) then
    fzn_cumulative(s, fix(p), fix(demand), fix(capacity))
  else
    forall(now in s)(
      sum(j in index_set(s))(demand[j] * bool2int(s[j] <= now /\ now - s[j] < p[j])) <= capacity
    )
  endif;
