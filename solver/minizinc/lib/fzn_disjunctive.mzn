% Whole if the durations are fixed, and otherwise pair by pair.
predicate fzn_disjunctive(array[int] of var int: s, array[int] of int: p);

predicate fzn_disjunctive(array[int] of var int: s, array[int] of var int: p) =
  if forall(duration in p)(is_fixed(duration)) then
    fzn_disjunctive(s, fix(p))
  else
    forall(duration in p)(duration >= 0) /\
    forall(i, j in index_set(s) where i < j)(
      p[i] = 0 \/ p[j] = 0 \/ s[j] - s[i] >= p[i] \/ s[i] - s[j] >= p[j]
    )
  endif;
