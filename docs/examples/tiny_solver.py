"""A whole solver that writes a trace: it tries every value of every variable, in order.

    python tiny_solver.py MODEL.jsonl TRACE.jsonl

It takes `disjunctive` constraints and an objective, needs nothing from lcgcheck, and gives
up after 500 values.
"""

import json
import sys
from itertools import combinations, count
from pathlib import Path
from typing import Any, NoReturn

if len(sys.argv) != 3:
    sys.exit(__doc__)
records = [json.loads(line) for line in Path(sys.argv[1]).read_text().splitlines()]
variables = [record for record in records if record["t"] == "var"]
machines = [record for record in records if record["t"] == "con"]
goals = [record for record in records if record["t"] == "objective"]
trace = [{"t": "header", "format": "lcg-trace", "version": 1}, *variables, *machines, *goals]
if any(machine["type"] != "disjunctive" for machine in machines):
    sys.exit("this solver takes only disjunctive constraints")
best: dict[str, int] | None = None
tries = count()


def clash(machine: dict[str, Any], values: dict[str, int]) -> bool:
    tasks = [
        (start if isinstance(start, int) else values[start], p)
        for start, p in zip(machine["starts"], machine["durations"], strict=True)
        if (isinstance(start, int) or start in values) and (p != 0 or machine.get("strict"))
    ]
    overlap = any(s + p > t and t + q > s for (s, p), (t, q) in combinations(tasks, 2))
    return overlap or any(p < 0 for p in machine["durations"])


def can_improve(values: dict[str, int]) -> bool:
    if best is None or not goals:
        return best is None
    name, sign = goals[0]["var"], 1 if goals[0]["sense"] == "min" else -1
    return name not in values or sign * values[name] < sign * best[name]


def finish(status: str) -> NoReturn:
    trace.append({"t": "end", "status": status})
    Path(sys.argv[2]).write_text("".join(json.dumps(record) + "\n" for record in trace))
    sys.exit()


def search(values: dict[str, int]) -> None:
    """Learn that these values extend to no better solution, unless one solution was enough."""
    global best
    decisions = [f"{name}=={value}" for name, value in values.items()]
    broken = [machine["id"] for machine in machines if clash(machine, values)]
    if broken:
        trace.append({"t": "conflict", "reason": decisions, "by": broken, "rule": "overlap"})
    elif len(values) == len(variables):
        best = values
        trace.append({"t": "solution", "values": values})
    else:
        var = variables[len(values)]
        for value in var.get("values", range(var.get("lb", 0), var.get("ub", 1) + 1)):
            if next(tries) > 500:
                finish("unknown")
            if can_improve(extended := values | {var["name"]: value}):
                trace.append({"t": "decide", "lit": f"{var['name']}=={value}"})
                search(extended)
                trace.append({"t": "backtrack", "level": len(values)})
    if goals or best is None:
        trace.append({"t": "learn", "id": f"nogood{len(trace)}", "nogood": decisions})


search({})
finish("infeasible" if best is None else "optimal" if goals else "feasible")
