"""One instance of a file, and which problem it is taken for."""

from collections.abc import Callable
from typing import NamedTuple

from ..errors import InputError
from ..shops import PROBLEMS, Shop


class Reading(NamedTuple):
    """The shop as the likeliest problem. Its `doubt` is said, or with `must_ask` is an error."""

    shop: Shop
    doubt: str | None = None
    could_be: str | None = None  # another problem
    must_ask: bool = False


class Entry(NamedTuple):
    """Only the one that is picked is read."""

    name: str | None
    read: Callable[[], Reading]


def job_shop(shop: Shop) -> Reading:
    """Without its order of operations, it is an open shop."""
    return Reading(shop, could_be="openshop")


def in_taillards_layout(shop: Shop, *, must_ask: bool = False) -> Reading:
    other = "jobshop" if shop.problem == "openshop" else "openshop"
    doubt = "Taillard's layout serves for both job shops and open shops"
    return Reading(shop, doubt, other, must_ask)


def settle(reading: Reading, problem: str | None) -> tuple[Shop, str | None]:
    """The shop as the problem that was asked for, or else what was assumed."""
    shop, doubt, other = reading.shop, reading.doubt, reading.could_be
    if problem is not None:
        if problem not in (shop.problem, other):
            raise InputError(f"it is {PROBLEMS[shop.problem]}, and not {PROBLEMS[problem]}")
        return shop._replace(problem=problem), None
    if doubt is None:
        return shop, None
    if reading.must_ask:
        raise InputError(f"{doubt}; give --problem {shop.problem} or --problem {other}")
    remedy = f" If it is not, give --problem {other}." if other else ""
    return shop, f"assumed to be {PROBLEMS[shop.problem]}; {doubt}.{remedy}"
