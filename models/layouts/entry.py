"""One instance of a file, and which problem it is taken for."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ...traces.errors import InputError
from ..problems import PROBLEMS, Instance
from ..problems.shops import Shop


class Reading(NamedTuple):
    """The likeliest instance. Its `doubt` is said, or with `must_ask` is an error."""

    instance: Instance
    doubt: str | None = None
    other: Instance | None = None  # the same as another problem
    must_ask: bool = False
    ignored: Sequence[str] = ()  # the parameters that the user had left out


class Entry(NamedTuple):
    """Only the one that is picked is read."""

    name: str | None
    read: Callable[[], Reading]


def job_shop(shop: Shop) -> Reading:
    """Without its order of operations, it is an open shop."""
    return Reading(shop, other=shop._replace(problem="openshop"))


def in_taillards_layout(shop: Shop, *, must_ask: bool = False) -> Reading:
    other = shop._replace(problem="jobshop" if shop.problem == "openshop" else "openshop")
    doubt = "Taillard's layout serves for both job shops and open shops"
    return Reading(shop, doubt, other, must_ask)


def settle(reading: Reading, problem: str | None) -> tuple[Instance, str | None]:
    """The instance as the problem that was asked for, or else with what was assumed."""
    instance, doubt, other, must_ask, _ = reading
    if other is not None and problem == other.problem:
        return other, None
    if problem is not None and problem != instance.problem:
        what = PROBLEMS.get(instance.problem) or instance.describe()
        raise InputError(f"it is {what}, and not {PROBLEMS[problem]}")
    if problem is not None or doubt is None:
        return instance, None
    if must_ask and other is not None:
        raise InputError(f"{doubt}; give --problem {instance.problem} or --problem {other.problem}")
    remedy = "" if other is None else f" If it is not, give --problem {other.problem}."
    return instance, f"assumed to be {PROBLEMS[instance.problem]}; {doubt}.{remedy}"
