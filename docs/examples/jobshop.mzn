% A job shop. Operation k of job j takes duration[j, k] on machine[j, k].
include "disjunctive.mzn";

int: jobs;
int: machines;
array[1..jobs, 1..machines] of int: machine;
array[1..jobs, 1..machines] of int: duration;

array[1..jobs, 1..machines] of var 0..sum(duration): start;
var int: makespan :: add_to_output =
  max(j in 1..jobs)(start[j, machines] + duration[j, machines]);

constraint forall(j in 1..jobs, k in 2..machines)(
  start[j, k] >= start[j, k - 1] + duration[j, k - 1]
);
constraint forall(m in {m | m in machine})(
  disjunctive(
    [start[j, k] | j in 1..jobs, k in 1..machines where machine[j, k] = m],
    [duration[j, k] | j in 1..jobs, k in 1..machines where machine[j, k] = m]
  )
);

solve minimize makespan;
