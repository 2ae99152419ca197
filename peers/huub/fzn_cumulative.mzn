predicate huub_cumulative(
  array[int] of var int: starts,
  array[int] of var int: sizes,
  array[int] of var int: uses,
  var int: most
);

predicate fzn_cumulative(
  array[int] of var int: starts,
  array[int] of var int: sizes,
  array[int] of var int: uses,
  var int: most
) = huub_cumulative(starts, sizes, uses, most);
