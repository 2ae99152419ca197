predicate pumpkin_cumulative(
  array[int] of var int: starts, array[int] of int: sizes, array[int] of int: uses, int: most
);

predicate fzn_cumulative(
  array[int] of var int: starts,
  array[int] of var int: sizes,
  array[int] of var int: uses,
  var int: most
) =
  if is_fixed(sizes ++ uses ++ [most])
  then pumpkin_cumulative(starts, fix(sizes), fix(uses), fix(most))
  else forall(t in starts)(
    sum(k in index_set(starts))(uses[k] * (starts[k] <= t /\ t - starts[k] < sizes[k])) <= most
  ) endif;
