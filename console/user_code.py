"""Run a user's Python file, and blame its errors on its own lines."""

import inspect
import sys
import traceback
from collections.abc import Callable, Iterable, Iterator
from types import FunctionType, ModuleType
from typing import TYPE_CHECKING, Any, Final

from ..traces.errors import InputError

if TYPE_CHECKING:
    from ..models.flatzinc.own_builtins import OwnBuiltins

_files: Final[set[str]] = set()


def read_plugin(path: str) -> bytes:
    try:
        with open(path, "rb") as file:
            return file.read()
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror or error}", path) from None


def run_file(path: str, source: bytes) -> ModuleType:
    module = ModuleType(f"lcgcheck_plugin_{len(_files)}")
    module.__file__ = path
    sys.modules[module.__name__] = module
    _files.add(path)
    try:
        exec(compile(_as_saved(source), path, "exec", dont_inherit=True), vars(module))
    except (Exception, SystemExit) as error:
        raise blame_plugin(error) or _fault(error, path, getattr(error, "lineno", None)) from None
    return module


def builtins_in(paths: Iterable[str]) -> "OwnBuiltins":
    """What these MiniZinc and Python files say that builtins mean. A later file wins."""
    builtins: dict[str, Any] = {}
    for path in paths:
        if path.lower().endswith(".mzn"):
            from ..models.minizinc.predicates import predicates_in  # lark is slow to load

            builtins |= predicates_in(path)
        else:
            builtins |= functions_in(path)
    return builtins


def functions_in(path: str) -> dict[str, Callable[..., Any]]:
    """Those that a file defines, each `guarded`."""
    module = run_file(path, read_plugin(path))
    own = {k: v for k, v in vars(module).items() if getattr(v, "__module__", "") == module.__name__}
    return {name: guarded(value) for name, value in own.items() if isinstance(value, FunctionType)}


def guarded(function: Callable[..., Any]) -> Callable[..., Any]:
    """Made to collect what it yields, and to blame its own lines."""

    def call(*arguments: object) -> object:
        try:
            made = function(*arguments)
            return list(made) if isinstance(made, Iterator) else made
        except Exception as error:
            code = inspect.unwrap(function).__code__
            fault = _fault(error, code.co_filename, code.co_firstlineno)
            raise blame_plugin(error) or fault from None

    return call


def plugin_frame(error: BaseException) -> traceback.FrameSummary | None:
    """Where an error last passed through a plug-in's code, if it did."""
    frames = [f for f in traceback.extract_tb(error.__traceback__) if f.filename in _files]
    return frames[-1] if frames else None


def blame_plugin(error: BaseException) -> InputError | None:
    """An error may know its own `place` in a plug-in: a file and a line."""
    if (place := getattr(error, "place", None)) is not None:
        return InputError(str(error), *place)
    frame = plugin_frame(error)
    return None if frame is None else _fault(error, frame.filename, frame.lineno)


def _fault(error: BaseException, path: str, line: int | None) -> InputError:
    cause = error.msg if isinstance(error, SyntaxError) else str(error)
    prefix = "" if isinstance(error, InputError) else f"{type(error).__name__}: "
    return InputError(prefix + cause, path, line)


def _as_saved(source: bytes) -> bytes | str:
    """Python reads every other encoding by itself."""
    return source.decode("utf-16") if source[:2] in (b"\xff\xfe", b"\xfe\xff") else source
