predicate lcgcheck_disjunctive_strict_opt(
  array[int] of var bool: present, array[int] of var int: s, array[int] of var int: p
);

predicate fzn_disjunctive_strict_opt(array[int] of var opt int: s, array[int] of var int: p) =
  lcgcheck_disjunctive_strict_opt([occurs(x) | x in s], [deopt(x) | x in s], p);
