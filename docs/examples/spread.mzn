include "all_different.mzn";

predicate spread(array[int] of var int: xs, int: most);

array[1..4] of var 1..20: x;
constraint all_different(x) /\ spread(x, 5) /\ x[1] + x[2] = 9;
solve maximize sum(x);
