"""What a FlatZinc solver has printed, after the handbook's specification of its output."""

import re
import signal
from dataclasses import dataclass
from typing import Final

from ...traces.errors import printable, quote
from ..case import WentWrongError
from ..solvers.running import ending

_VALUE: Final = re.compile(r"(\w+)\s*=\s*([^;=\n]*?)\s*;")
_NUMBER: Final = re.compile(r"[-+]?[0-9]{1,30}")
_STATUS: Final = re.compile(r"={5}([A-Za-z]*)={5}")
_TRUTH: Final = {"false": 0, "true": 1}
_REFUSAL: Final = re.compile(
    r"unsupported|not (yet )?(supported|implemented)|does not support|cannot handle|out of limits"
    r"|unimplemented|NotImplemented"
    r"|(constraint|builtin|predicate) \S+ not found|unknown (constraint|builtin|predicate)",
    re.IGNORECASE,
)
# Where a crash names its place: Rust's panics, C's assertions, and Python's tracebacks.
_PLACES: Final = (
    ("panic", re.compile(r"panicked at (?:\S*/)?((?:[^\s/]+/)?[^\s/]+\.rs):([0-9]+)")),
    ("assertion", re.compile(r"([^\s/]+\.(?:c|cc|cpp|h|hh|hpp)):([0-9]+)")),
    ("exception", re.compile(r'File "(?:[^"]*/)?([^"/]+)", line ([0-9]+)')),
)
_ASIDE: Final = re.compile(r"^note: |\bwarn(ing)?\b", re.IGNORECASE)
_TELLING: Final = re.compile(r"error|exception|fail|fatal", re.IGNORECASE)
_ASSERTED: Final = re.compile(r"assert|check failed", re.IGNORECASE)
_BY_THE_SHELL: Final = re.compile(r"(Aborted|Segmentation fault|Floating point exception).*")
_QUOTED: Final = 200


class RefusedError(Exception):
    """The solver says that it does not take this input, which is no fault."""


@dataclass(frozen=True)
class Printed:
    """`complete` says that no other solution exists, or with an objective no better one."""

    solutions: list[dict[str, int]]
    complete: bool


def read_printed(output: str, shown: list[str], *, bounded: bool = True) -> Printed:
    """Lines of any other form are passed over. Raises WentWrongError."""
    solutions, lines, status = [], list[str](), None
    for line in output.splitlines():
        line = line.partition("%")[0].strip()
        if line == "-" * 10:
            if status is not None:
                raise WentWrongError("malformed output", "it prints a solution after its status")
            texts = dict(_VALUE.findall("\n".join(lines)))
            solutions.append({name: _number(name, texts.get(name)) for name in shown})
            lines = []
        elif found := _STATUS.fullmatch(line):
            status = found[1]
        else:
            lines.append(line)
    if status is None and not solutions:
        raise WentWrongError("no answer", "it ends with no solution and no status")
    if status == "UNBOUNDED" and bounded:
        raise WentWrongError("malformed output", "it says UNBOUNDED, but every domain is finite")
    status = "UNSATISFIABLE" if status == "UNSATorUNBOUNDED" and bounded else status
    if status == "UNSATISFIABLE" and solutions:
        raise WentWrongError("malformed output", f"it prints a solution, and then says {status}")
    return Printed(solutions, status in ("", "UNSATISFIABLE"))


def _number(name: str, text: str | None) -> int:
    if text in _TRUTH:
        return _TRUTH[text or ""]
    if text is None or not _NUMBER.fullmatch(text):
        what = "no value" if text is None else f"the value {quote(text)}"
        raise WentWrongError("malformed output", f"a solution has {what} for {name}")
    return int(text)


def complaint(code: int, said: str) -> WentWrongError:
    """For a run that ended badly. Its cause names the place or the message, if there is one.

    Raises RefusedError.
    """
    lines = [x.strip() for x in said.splitlines() if re.search(r"[A-Za-z]{3}", x)]
    lines = [x for x in lines if not (_ASIDE.search(x) or _STATUS.match(x) or _VALUE.fullmatch(x))]
    lines = [x for x in lines if x[0] != "%" or _TELLING.search(x) or _REFUSAL.search(x)]
    if 128 < code < 160:  # a shell's report of a signal
        code, lines = 128 - code, [x for x in lines if not _BY_THE_SHELL.fullmatch(x)]
    cause, telling = f"crash: {ending(code)}", lines[-1:]
    if code >= 0 and lines:
        refusals = [x for x in lines[-3:] if _REFUSAL.search(x)]
        telling = (refusals or [x for x in lines if _TELLING.search(x)] or lines)[-1:]
        cause = f"error: {in_general(telling[0])}"
    for kind, pattern in _PLACES:
        found = [(k, at) for k, line in enumerate(lines) if (at := pattern.search(line))]
        if kind == "assertion":  # any line of a log may have a place too
            last_words = len(lines) - 1 if code == -signal.SIGABRT else -1
            found = [(k, at) for k, at in found if k == last_words or _ASSERTED.search(lines[k])]
        if found:
            place, at = found[0 if kind == "panic" else -1]
            cause = f"crash: {kind} at {at[1]}:{at[2]}"
            told = {"panic": place + 1, "assertion": place, "exception": len(lines) - 1}[kind]
            telling = lines[told : told + 1]
            break
    for line in filter(_REFUSAL.search, telling if code >= 0 or code == -signal.SIGABRT else ()):
        raise RefusedError(line)
    last = printable(" ".join(telling)[-_QUOTED:])
    message = f"it ends with {ending(code)}" + (f", and says: {last}" if last else "")
    return WentWrongError(cause, message, said)


def in_general(line: str) -> str:
    """Without what differs from case to case."""
    text = re.sub(r"\S*/\S*|-?\b\w*[0-9]+\w*\b", "_", line).replace(" with ", " ")
    return printable(text if len(text) < 100 else "... " + text[-90:].split(" ", 1)[-1])
