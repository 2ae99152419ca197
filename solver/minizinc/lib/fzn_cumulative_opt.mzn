predicate lcgcheck_cumulative_opt(
  array[int] of var bool: present, array[int] of var int: s, array[int] of var int: p,
  array[int] of var int: demand, var int: capacity
);

predicate fzn_cumulative_opt(
  array[int] of var opt int: s, array[int] of var int: p, array[int] of var int: demand,
  var int: capacity
) =
  lcgcheck_cumulative_opt([occurs(x) | x in s], [deopt(x) | x in s], p, demand, capacity);
