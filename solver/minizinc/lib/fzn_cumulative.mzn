predicate fzn_cumulative(
  array[int] of var int: s, array[int] of var int: p, array[int] of var int: demand,
  var int: capacity
);
