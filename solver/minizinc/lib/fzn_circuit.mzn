predicate lcgcheck_circuit(array[int] of var int: xs, int: first);

predicate fzn_circuit(array[int] of var int: xs) =
  if length(xs) = 0 then true else lcgcheck_circuit(xs, min(index_set(xs))) endif;
