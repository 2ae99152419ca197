"""Users' own explanation strategies, and the files that bring them and propagators."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, Final, TypeVar

from ..console.user_code import guarded, read_plugin, run_file
from ..models.collected import COLLECTED
from ..models.schemes.scheme import Definition
from ..traces.errors import InputError, quote
from .disjunctive.strategy import Pruning, Strategy
from .options import require_among
from .own.constraints import Stating, signature_of
from .own.propagators import LABEL, Propagator
from .own.schemes import SchemeStrategy
from .own.strategies import OwnHallSets, OwnStretches
from .registry import ALWAYS_ON, CONSTRAINT_OF, PLUGGED, RULES, every_rule

Explain = TypeVar("Explain", bound=Callable[[Any], None] | Definition)


class FunctionStrategy(Strategy):
    def __init__(self, function: Callable[[Pruning], None]) -> None:
        self.function = function

    def explain(self, pruning: Pruning) -> None:
        self.function(pruning)


_WRAPPERS: Final[dict[str, Callable[[Callable[[Any], None]], object]]] = {
    "time-table": OwnStretches,
    "all-different": OwnHallSets,
}


def strategy(rule: str, name: str) -> Callable[[Explain], Explain]:
    """Register a function or a `@scheme` as a way to explain a rule: `explain={rule: name}`.

    A function is given a `Pruning`; for time-table a `Stretch`, and for all-different a `HallSet`.
    A name of your own may be registered again; a built-in one may not.
    """
    require_among("rule for strategies of your own", rule, [*RULES, *ALWAYS_ON])
    strategies = every_rule()[rule].strategies
    if not LABEL.fullmatch(name):
        raise InputError(f"{quote(name)} is no name for a strategy: use letters, digits and _ . -")
    if name in strategies and not hasattr(strategies[name], "function"):
        raise InputError(f"{rule} has a built-in strategy {quote(name)}; choose another name")

    def register(given: Explain) -> Explain:
        function: Any = given
        if isinstance(given, Definition):
            function = _with_scheme(rule, getattr(strategies.get(name), "function", None), given)
        strategies[name] = _WRAPPERS.get(rule, FunctionStrategy)(function)
        COLLECTED.note((rule, name))
        return given

    return register


def _with_scheme(rule: str, earlier: object, definition: Definition) -> SchemeStrategy:
    """It joins the other schemes of its name."""
    if definition.constraint != (kind := CONSTRAINT_OF.get(rule, "disjunctive")):
        raise InputError(f'a scheme for {rule} needs @scheme(constraint="{kind}")')
    joined, name = SchemeStrategy(rule), definition.function.__name__
    if isinstance(earlier, SchemeStrategy):
        joined.definitions += [d for d in earlier.definitions if d.function.__name__ != name]
    joined.definitions.append(definition)
    return joined


@dataclass
class Plugins:
    """What some files have brought. `strategies` are rules and names."""

    strategies: list[tuple[str, str]] = field(default_factory=list)
    propagators: list[Propagator] = field(default_factory=list)
    constraints: dict[str, Stating] = field(default_factory=dict)
    stating: list[str] = field(default_factory=list)  # the files that have constraints

    def run(self, path: str, source: bytes) -> None:
        with COLLECTED.meanwhile() as made:
            run_file(path, source)
        if all(isinstance(thing, Definition) for thing in made):
            raise InputError(
                "the plug-in registers no strategy and no propagator; "
                "use @strategy(RULE, NAME) or @propagator(CONSTRAINT)",
                path,
            )
        for thing in made:
            if isinstance(thing, tuple):
                self.strategies.append(thing)
            elif isinstance(thing, Propagator):
                self._add(thing, path)
            elif callable(thing) and (signature := signature_of(thing)):
                self.constraints[signature.name] = thing
                self.stating += [] if path in self.stating else [path]

    def _add(self, own: Propagator, path: str) -> None:
        if any(other.label == own.label for other in self.propagators):
            raise InputError(f"two propagators have the label {quote(own.label)}", path)
        self.propagators.append(own)
        PLUGGED[own.label] = own

    def builtins(self) -> dict[str, Callable[..., Any]]:
        """For reading FlatZinc."""
        return {name: guarded(function) for name, function in self.constraints.items()}


def run_plugins(paths: Iterable[str]) -> Plugins:
    plugins = Plugins()
    for path in dict.fromkeys(paths):
        plugins.run(path, read_plugin(path))
    return plugins
