predicate inverse_offsets(array[int] of var int: x, int: x_first, array[int] of var int: y, int: y_first);

predicate fzn_inverse(array[int] of var int: x, array[int] of var int: y) =
  if length(x) = 0 \/ length(y) = 0 then
    length(x) = length(y)
  else
    inverse_offsets(x, min(index_set(y)), y, min(index_set(x)))
  endif;
