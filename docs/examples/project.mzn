% A project: tasks with successors, on renewable resources.
include "cumulative.mzn";

int: n_tasks;
int: n_res;
array[1..n_tasks] of int: d;                 % durations
array[1..n_tasks] of set of 1..n_tasks: suc; % successors
array[1..n_res] of int: rc;                  % capacities
array[1..n_res, 1..n_tasks] of int: rr;      % demands

array[1..n_tasks] of var 0..sum(d): start;
var 0..sum(d): makespan :: add_to_output;

constraint forall(i in 1..n_tasks)(
  makespan >= start[i] + d[i] /\ forall(j in suc[i])(start[j] >= start[i] + d[i])
);
constraint forall(k in 1..n_res)(cumulative(start, d, row(rr, k), rc[k]));

solve minimize makespan;
