"""Users' own explanation strategies."""

import re
import sys
import traceback
from collections.abc import Callable
from types import ModuleType
from typing import Final, TypeVar

from ..traces.errors import InputError, quote
from .disjunctive.strategy import Pruning, Strategy
from .options import require_among
from .registry import RULES

Explain = TypeVar("Explain", bound=Callable[[Pruning], None])

_NAME: Final = re.compile(r"[A-Za-z0-9_][A-Za-z0-9_.-]*")
_files: Final[set[str]] = set()


class FunctionStrategy(Strategy):
    def __init__(self, function: Callable[[Pruning], None]) -> None:
        self._function = function

    def explain(self, pruning: Pruning) -> None:
        self._function(pruning)


def strategy(rule: str, name: str) -> Callable[[Explain], Explain]:
    """Register a function as a way to explain a rule, to be chosen by `explain={rule: name}`.

    It is given a `Pruning`, and builds the reason by calling its `starts_*` methods. A name of
    your own may be registered again; a built-in one may not.
    """
    require_among("rule for machines", rule, RULES)
    strategies = RULES[rule].strategies
    if not _NAME.fullmatch(name):
        raise InputError(f"{quote(name)} is no name for a strategy: use letters, digits and _ . -")
    if name in strategies and not isinstance(strategies[name], FunctionStrategy):
        raise InputError(f"{rule} has a built-in strategy {quote(name)}; choose another name")

    def register(function: Explain) -> Explain:
        strategies[name] = FunctionStrategy(function)
        return function

    return register


def read_plugin(path: str) -> bytes:
    try:
        with open(path, "rb") as file:
            return file.read()
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror or error}", path) from None


def run_plugin(path: str, source: bytes) -> list[tuple[str, str]]:
    """Run a plug-in's code, and return the rules and names that it registered."""
    before = _registered()
    module = ModuleType(f"lcgcheck_plugin_{len(_files)}")
    module.__file__ = path
    sys.modules[module.__name__] = module
    _files.add(path)
    try:
        exec(compile(_as_saved(source), path, "exec", dont_inherit=True), vars(module))
    except (Exception, SystemExit) as error:
        raise blame_plugin(error) or _fault(error, path, getattr(error, "lineno", None)) from None
    added = [key for key, new in _registered().items() if before.get(key) is not new]
    if not added:
        raise InputError("the plug-in registers no strategy; use @strategy(RULE, NAME)", path)
    return added


def plugin_frame(error: BaseException) -> traceback.FrameSummary | None:
    """Where an error last passed through a plug-in's code, if it did."""
    frames = [f for f in traceback.extract_tb(error.__traceback__) if f.filename in _files]
    return frames[-1] if frames else None


def blame_plugin(error: BaseException) -> InputError | None:
    frame = plugin_frame(error)
    return None if frame is None else _fault(error, frame.filename, frame.lineno)


def _fault(error: BaseException, path: str, line: int | None) -> InputError:
    cause = error.msg if isinstance(error, SyntaxError) else str(error)
    prefix = "" if isinstance(error, InputError) else f"{type(error).__name__}: "
    return InputError(prefix + cause, path, line)


def _as_saved(source: bytes) -> bytes | str:
    """Python reads every other encoding by itself."""
    return source.decode("utf-16") if source[:2] in (b"\xff\xfe", b"\xfe\xff") else source


def _registered() -> dict[tuple[str, str], Strategy]:
    return {(rule, name): s for rule in RULES for name, s in RULES[rule].strategies.items()}
