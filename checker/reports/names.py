"""A verdict in the names of the MiniZinc model, for people to read."""

import dataclasses
import re
from typing import Any, Final

from msgspec import Struct, structs

from ...models.flatzinc.model import FlatModel, places_of
from ...traces import Model
from ...traces.literals import NAME_PATTERN
from ..verdict import Verdict

_INTRODUCED: Final = re.compile(r"\bX_INTRODUCED_[0-9]+_\b")
_NAME: Final = re.compile(NAME_PATTERN)  # a literal cannot hold a place with a negative index


def as_modelled(verdict: Verdict, model: Model | None) -> Verdict:
    """With `start[2]` for a variable that MiniZinc has introduced, and prints in that place."""
    if not (
        isinstance(model, FlatModel) and (verdict.failures or verdict.undecided or verdict.audit)
    ):
        return verdict
    names = {
        x: place
        for place, x in reversed(places_of(model.outputs).items())
        if isinstance(x, str) and _NAME.fullmatch(place) and place not in model.variables
    }

    def renamed(part: Any) -> Any:  # noqa: ANN401
        if isinstance(part, str):
            return _INTRODUCED.sub(lambda found: names.get(found[0], found[0]), part)
        if isinstance(part, list | tuple):
            return type(part)(map(renamed, part))
        if isinstance(part, dict):
            return {renamed(key): renamed(value) for key, value in part.items()}
        if isinstance(part, Struct):
            if id(part) not in constraints:  # many failures may cite one that is large
                constraints[id(part)] = structs.replace(part, **renamed(structs.asdict(part)))
            return constraints[id(part)]
        if dataclasses.is_dataclass(part) and not isinstance(part, type):
            return type(part)(**renamed(vars(part)))
        return part

    constraints: dict[int, Struct] = {}
    shown: Verdict = renamed(verdict)
    return shown
