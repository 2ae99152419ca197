"""How the solve item says to search, after the MiniZinc handbook's list of annotations."""

from contextlib import suppress
from dataclasses import dataclass, field
from typing import Final, NamedTuple, cast

from ...traces.errors import InputError
from ...traces.records import Operand
from .scope import Scope
from .syntax import Call, Real, Value

VARIABLE_CHOICES: Final = (
    "input_order",
    "first_fail",
    "anti_first_fail",
    "smallest",
    "largest",
    "occurrence",
    "most_constrained",
    "max_regret",
    "dom_w_deg",
)
VALUE_CHOICES: Final = (
    *(
        f"{side}domain_{which}"
        for side in ("in", "out")
        for which in ("min", "max", "median", "random")
    ),
    "indomain",
    "indomain_middle",
    "indomain_split",
    "indomain_reverse_split",
    "indomain_split_random",
    "indomain_interval",
)
_MAX_SCALE: Final = 2**40


class Phase(NamedTuple):
    variables: list[str]
    variable_choice: str
    value_choice: str


class Restarting(NamedTuple):
    """`kind` is luby, linear or geometric. A `scale` of 0 means never."""

    kind: str
    scale: int
    factor: float = 1.0


@dataclass
class Annotations:
    """`passed_over` names what was not understood."""

    phases: list[Phase] = field(default_factory=list)
    warm_start: dict[str, int] = field(default_factory=dict)
    restarting: Restarting | None = None
    passed_over: list[str] = field(default_factory=list)

    def take(self, annotation: Value, scope: Scope) -> None:
        """They only advise a solver, so one that makes no sense is no error."""
        waiting = [annotation]
        while waiting:
            match part := waiting.pop():
                case Call("seq_search" | "warm_start_array", [list(parts)]):
                    waiting += reversed(parts)
                case _:
                    with suppress(InputError):
                        if self._take(part, scope):
                            continue
                    self._pass_over(part)

    def _take(self, annotation: Value, scope: Scope) -> bool:
        match annotation:
            case Call("int_search" | "bool_search", [over, variable, value, *_]):
                operands = cast(list[Operand], scope.argument("X", over, ""))
                choices = self._among(variable, VARIABLE_CHOICES), self._among(value, VALUE_CHOICES)
                self.phases.append(Phase([x for x in operands if isinstance(x, str)], *choices))
            case Call("warm_start" | "warm_start_int" | "warm_start_bool", [over, values]):
                operands = cast(list[Operand], scope.argument("X", over, ""))
                numbers = cast(list[int], scope.argument("N", values, ""))
                pairs = zip(operands, numbers, strict=False)
                self.warm_start |= {x: value for x, value in pairs if isinstance(x, str)}
            case "restart_none":
                self.restarting = Restarting("geometric", 0)
            case Call("restart_constant", [int(scale)]) if scale > 0:
                self.restarting = Restarting("geometric", min(scale, _MAX_SCALE))
            case Call("restart_luby" | "restart_linear" as name, [int(scale)]) if scale > 0:
                self.restarting = Restarting(name.removeprefix("restart_"), min(scale, _MAX_SCALE))
            case Call("restart_geometric", [Real(factor) | int(factor), int(scale)]) if (
                min(scale, factor) >= 1
            ):
                factor = float(min(factor, _MAX_SCALE))
                self.restarting = Restarting("geometric", min(scale, _MAX_SCALE), factor)
            case _:
                return False
        return True

    def _among(self, choice: Value, known: tuple[str, ...]) -> str:
        if isinstance(choice, str) and choice in known:
            return choice
        self._pass_over(choice)
        return known[0]

    def _pass_over(self, annotation: Value) -> None:
        name = annotation.name if isinstance(annotation, Call) else annotation
        self.passed_over.append(name if isinstance(name, str) else "a value")
