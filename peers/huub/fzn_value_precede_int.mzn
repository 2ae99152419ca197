predicate huub_value_precede_chain_int(array[int] of int: chain, array[int] of var int: xs);

predicate fzn_value_precede_int(int: first, int: later, array[int] of var int: xs) =
  huub_value_precede_chain_int([first, later], xs);
