% A job shop. Operation k of job j takes job_task_duration[j, k] on job_task_machine[j, k].
include "disjunctive.mzn";

int: n_jobs;
int: n_machines;
array[1..n_jobs, 1..n_machines] of int: job_task_machine;
array[1..n_jobs, 1..n_machines] of int: job_task_duration;

array[1..n_jobs, 1..n_machines] of var 0..sum(job_task_duration): start;
var int: makespan :: add_to_output =
  max(j in 1..n_jobs)(start[j, n_machines] + job_task_duration[j, n_machines]);

constraint forall(j in 1..n_jobs, k in 2..n_machines)(
  start[j, k] >= start[j, k - 1] + job_task_duration[j, k - 1]
);
constraint forall(m in {m | m in job_task_machine})(
  disjunctive(
    [start[j, k] | j in 1..n_jobs, k in 1..n_machines where job_task_machine[j, k] = m],
    [job_task_duration[j, k] | j in 1..n_jobs, k in 1..n_machines where job_task_machine[j, k] = m]
  )
);

solve minimize makespan;
