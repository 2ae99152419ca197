predicate huub_regular(
  array[int] of var int: xs, int: states, int: symbols, array[int] of int: next, int: start,
  set of int: ends
);

predicate fzn_regular(
  array[int] of var int: xs, int: states, int: symbols, array[int, int] of int: next, int: start,
  set of int: ends
) = huub_regular(xs, states, symbols, array1d(next), start, ends);
