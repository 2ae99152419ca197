predicate lcgcheck_global_cardinality(
  array[int] of var int: xs, array[int] of int: cover, array[int] of var int: count
);

% No rule for a single value sees that the counts share the variables.
predicate fzn_global_cardinality(
  array[int] of var int: xs, array[int] of int: cover, array[int] of var int: count
) =
  lcgcheck_global_cardinality(xs, cover, count) /\
  if card(array2set(cover)) < length(cover) then
    true
  elseif forall(x in xs)(has_bounds(x) /\ dom(x) subset array2set(cover)) then
    sum(count) = length(xs)
  else
    sum(count) <= length(xs)
  endif;
