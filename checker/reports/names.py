"""What a MiniZinc model calls the things that a verdict mentions."""

import json
import re
from typing import Final

from ...traces import Model
from ...traces.literals import NAME_PATTERN
from ...traces.names import NO_NAMES, Names
from ..verdict import Failure, Verdict

_MAX_STEPS: Final = 1_000
_WORD: Final = re.compile(rf"{NAME_PATTERN}|\w+")


def names_for(found: Verdict | list[Failure], model: Model) -> Names:
    """It may take MiniZinc some time, so a verdict that mentions nothing gets none."""
    steps, more = found, []
    if isinstance(found, Verdict):
        steps = [*found.failures, *found.undecided]
        more = [vars(x.worst) for x in (found.audit or {}).values() if x.worst is not None]
        more.append({"": found.solution and found.solution.excluded})
    assert isinstance(steps, list)
    distinct = {(id(step.explanation), step.message): step for step in steps}
    steps = list(distinct.values())[:_MAX_STEPS]
    text = json.dumps([[step.to_json() for step in steps], more])
    words = {word.rstrip(",.") for word in _WORD.findall(text)}
    cited = {c.id: c for step in steps if step.explanation for c in step.explanation.by}
    words.update(name for constraint in cited.values() for name in constraint.names())
    variables = sorted(words & model.variables.keys())
    constraints = sorted(words & model.compact().constraints.keys() | cited.keys())
    return model.names(variables, constraints) if variables or constraints else NO_NAMES
