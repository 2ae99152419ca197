"""One run of the solver under test, of whatever kind it is."""

import io
import os
import signal
import traceback
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Final

from ...console.user_code import plugin_frame
from ...traces import InputError, Model, TraceReader
from ...traces.records import End, Solution
from ..case import Answer, WentWrongError
from .limits import Hang, time_limit

HANG: Final = "hang"


@dataclass
class Run:
    """A trace is kept as far as it got, even if the run ended in `trouble`."""

    trace: bytes = b""
    answer: Answer | None = None
    trouble: WentWrongError | None = None
    effort: dict[str, object] = field(default_factory=dict)  # what the same search must repeat
    proved_model: Model | None = None  # for a proof that holds no model
    output: str = ""  # of a FlatZinc solver


def guarded(work: Callable[[], None], seconds: float, who: str = "") -> WentWrongError | None:
    """Do some work, and return its crash or hang."""
    try:
        with time_limit(seconds):
            work()
    except Hang:
        return WentWrongError(who + HANG, f"no answer after {seconds:g} s", traceback.format_exc())
    except WentWrongError as error:
        return error
    except (Exception, SystemExit) as error:
        return crash_of(error, who)
    return None


def crash_of(error: BaseException, who: str = "") -> WentWrongError:
    frame = plugin_frame(error) or traceback.extract_tb(error.__traceback__)[-1]
    kind, place = type(error).__name__, os.path.basename(frame.filename)
    message = f"{kind}: {error} ({frame.filename}, line {frame.lineno})"
    details = "".join(traceback.format_exception(error))
    return WentWrongError(f"{who}crash: {kind} in {place}, {frame.name}", message, details)


def answer_in(trace: bytes) -> Answer | None:
    """The claim of a trace, with its last solution; None if it makes none."""
    values = None
    with suppress(InputError):
        for _, step in TraceReader(io.BytesIO(trace)):
            if isinstance(step, Solution):
                values = step.values
            elif isinstance(step, End):
                status = "feasible" if step.status == "exhausted" else step.status
                return Answer(
                    status if values or step.status == status else "infeasible",
                    step.objective,
                    step.bound,
                    values,
                )
    return None


def ending(code: int) -> str:
    return f"exit code {code}" if code >= 0 else f"signal {-code} ({signal.strsignal(-code)})"
