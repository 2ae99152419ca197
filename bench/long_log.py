"""The mixed lemmas as a solver would log them: a FlatZinc model, and lines that cite nothing."""

import json
import re
from collections.abc import Iterator
from itertools import islice
from typing import Any

from lemmas import mixed_lemmas


def model_and_log(constraints: int, count: int) -> tuple[str, Iterator[str]]:
    records: Iterator[Any] = iter(mixed_lemmas(count, constraints, variables=constraints))
    items = [f"var -100000..100000: {r['name']};" for r in islice(records, constraints)]
    items += [f"constraint {_call(r)};" for r in islice(records, constraints)]
    return "\n".join([*items, "solve satisfy;\n"]), map(_line, records)


def _line(step: Any) -> str:  # noqa: ANN401
    reason = " ".join(step["reason"])
    if step["rule"] == "element":  # FlatZinc counts from 1
        reason = re.sub("!=([0-9]+)", lambda hole: f"!={int(hole[1]) + 1}", reason)
    return f"{reason} -> {step.get('lit', 'false')}\n"


def _call(c: Any) -> str:  # noqa: ANN401
    if c["type"] == "linear":
        name, arguments = "int_lin_le", [c["coefs"], c["vars"], c["rhs"]]
    elif c["type"] == "element":
        name, arguments = "array_var_int_element", [c["index"], c["array"], c["result"]]
    elif c["type"] == "cumulative":
        name = "fzn_cumulative"
        arguments = [c["starts"], c["durations"], c["demands"], c["capacity"]]
    else:
        name, arguments = "fzn_all_different_int", [c["vars"]]
    return f"{name}({json.dumps(arguments)[1:-1]})".replace('"', "")
