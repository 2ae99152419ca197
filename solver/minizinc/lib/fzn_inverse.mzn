predicate inverse_offsets(array[int] of var int: x, int: x_first, array[int] of var int: y, int: y_first);

predicate fzn_inverse(array[int] of var int: f, array[int] of var int: invf) =
  if length(f) = 0 \/ length(invf) = 0 then
    length(f) = length(invf)
  else
    inverse_offsets(f, min(index_set(invf)), invf, min(index_set(f)))
  endif;
