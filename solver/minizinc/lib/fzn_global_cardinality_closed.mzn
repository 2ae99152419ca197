predicate lcgcheck_global_cardinality_closed(
  array[int] of var int: x, array[int] of int: cover, array[int] of var int: counts
);

% No rule for a single value sees that the counts share the variables.
predicate fzn_global_cardinality_closed(
  array[int] of var int: x, array[int] of int: cover, array[int] of var int: counts
) =
  lcgcheck_global_cardinality_closed(x, cover, counts) /\
  if card(array2set(cover)) < length(cover) then
    true
  elseif forall(y in x)(has_bounds(y) /\ dom(y) subset array2set(cover)) then
    sum(counts) = length(x)
  else
    sum(counts) <= length(x)
  endif;
