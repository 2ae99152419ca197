"""What a declared domain means."""

from bisect import bisect_right

from ...traces.model import Model
from ...traces.records import Var
from .values import Values


def outside_domains(model: Model, values: Values) -> str | None:
    for name, var in model.variables.items():
        if name in values and not any(lo <= values[name] <= hi for lo, hi in var.ranges()):
            return f"{name} = {values[name]} lies outside its domain"
    return None


def lost_value(wanted: Var, var: Var, sense: str | None = None) -> int | None:
    """A value that `wanted` has and `var` lacks. For an objective, of this `sense`, values do not
    count that are worse than all of those of `var`."""
    ranges = var.ranges()
    for lo, hi in wanted.ranges() if ranges or sense is None else []:
        hi = min(hi, ranges[-1][1]) if sense == "min" else hi
        lo = max(lo, ranges[0][0]) if sense == "max" else lo
        index = bisect_right(ranges, lo, key=lambda pair: pair[0]) - 1
        if lo <= hi and (index < 0 or ranges[index][1] < hi):
            return lo if index < 0 else max(lo, ranges[index][1] + 1)
    return None
