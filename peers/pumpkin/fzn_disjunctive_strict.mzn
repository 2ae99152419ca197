predicate pumpkin_disjunctive_strict(array[int] of var int: starts, array[int] of int: sizes);

predicate fzn_disjunctive_strict(array[int] of var int: starts, array[int] of var int: sizes) =
  forall(p in sizes)(p >= 0) /\
  if is_fixed(sizes) then pumpkin_disjunctive_strict(starts, fix(sizes))
  else forall(a, b in index_set(starts) where a < b)(
    starts[b] - starts[a] >= sizes[a] \/ starts[a] - starts[b] >= sizes[b]
  ) endif;
