predicate huub_diffn_int(
  array[int] of var int: xs,
  array[int] of var int: ys,
  array[int] of var int: widths,
  array[int] of var int: heights
);

predicate fzn_diffn(
  array[int] of var int: xs,
  array[int] of var int: ys,
  array[int] of var int: widths,
  array[int] of var int: heights
) = huub_diffn_int(xs, ys, widths, heights);
