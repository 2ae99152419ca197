% The starts of optional tasks, for a builtin that is told separately which tasks are present.
% `deopt` is undefined on a task that is known to be absent, so that task gets the start 0.
function array[int] of var int: lcgcheck_starts(array[int] of var opt int: start) =
  [if ub(occurs(s)) > 0 then deopt(s) else 0 endif | s in start];
