"""From a failing case to the smallest that fails in the same way, and so to its cause."""

import time
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from typing import TypeVar

from ...models.flatzinc.syntax import IntSet
from ..case import Failing, FlatCase
from ..findings.causes import composed, covering, is_placed, parts_of
from .edits import on_plain_domains, plainer, with_short_names
from .flat import Flat
from .ingredients import ingredients, without
from .writing import as_text

Part = TypeVar("Part")
Attempt = Callable[[FlatCase], Failing | None]


def named(failing: Failing) -> Failing:
    """With its ingredients in its cause, unless a message or a place in the source names it."""
    kind = parts_of(failing.cause)[0]
    parts = [] if is_placed(kind) else ingredients(failing.flat_case())
    return replace(failing, cause=composed(kind, parts))


def past_the_known(failing: Failing, known: Collection[str], attempt: Attempt) -> Failing | str:
    """A failure that needs no known fault; or else the known cause that explains this one."""
    while True:
        before = set(ingredients(failing.flat_case()))
        if (cause := covering(composed(failing.cause, sorted(before)), known)) is None:
            return failing
        cases = (without(failing.flat_case(), part) for part in parts_of(cause)[1])
        fewer = (case for case in cases if set(ingredients(case)) < before)
        other = next(filter(None, map(attempt, fewer)), None)
        if other is None:
            return cause
        failing = other


class _OutOfTimeError(Exception):
    pass


class Reducer:
    """No step adds an ingredient, so the case cannot slip into a fault that is known."""

    def __init__(self, failing: Failing, attempt: Attempt, seconds: float) -> None:
        self.best, self._attempt = failing, attempt
        self._kind = parts_of(failing.cause)[0]
        self._deadline = time.monotonic() + seconds
        self._tried: set[int] = set()

    def run(self) -> bool:
        """Whether it got as far as it can."""
        try:
            before = None
            while before is not self.best:
                before = self.best
                self._in_large_steps()
                self._in_small_steps()
            self._take(with_short_names(self._flat()))
        except _OutOfTimeError:
            return False
        return True

    def _flat(self) -> Flat:
        return self.best.flat_case().flat

    def _in_large_steps(self) -> None:
        def dropped(flat: Flat, gone: Sequence[int]) -> Flat:
            return flat.keeping(set(range(len(flat.constraints))).difference(gone))

        self._take(replace(self._flat(), search=()))
        self._halving(lambda flat: range(len(flat.constraints)), dropped)
        for part in ingredients(self.best.flat_case())[::-1]:
            fewer = without(self.best.flat_case(), part)
            self._take(fewer.flat, fewer.flags)
        flat = self._flat()
        bare = [c._replace(annotations=()) for c in flat.constraints]
        plain = {x: v._replace(shown=True, introduced=False) for x, v in flat.variables.items()}
        self._take(replace(flat, variables=plain, constraints=tuple(bare)))
        self._take(next(on_plain_domains(self._flat()), self._flat()))
        self._halving(
            lambda flat: [x for x in flat.variables if x != flat.objective],
            lambda flat, names: flat.with_constants({x: self._hint(x) for x in names}),
        )

    def _in_small_steps(self) -> None:
        skip = 0  # after a success, go on from the same place
        while True:
            for place, flat in enumerate(plainer(self._flat())):
                if place >= skip and self._take(flat):
                    skip = place
                    break
            else:
                return

    def _hint(self, name: str) -> int:
        domain = self._flat().variables[name].domain
        ranges = domain.ranges if isinstance(domain, IntSet) else ()
        least = ranges[0][0] if ranges else 0
        value = (self.best.witness or {}).get(name, least)
        return value if not ranges or any(lo <= value <= hi for lo, hi in ranges) else least

    def _halving(
        self, parts: Callable[[Flat], Sequence[Part]], less: Callable[[Flat, Sequence[Part]], Flat]
    ) -> None:
        """Take out all the parts, then each half, and so on down to each one."""
        size = len(parts(self._flat()))
        while size:
            start = 0
            while gone := parts(self._flat())[start : start + size]:
                start += 0 if self._take(less(self._flat(), gone)) else size
            size //= 2

    def _take(self, flat: Flat, flags: tuple[str, ...] | None = None) -> bool:
        old = self.best.flat_case()
        for smaller in (flat.tidied(), flat):
            case = FlatCase(smaller, old.flags if flags is None else flags)
            key = hash((as_text(smaller), case.flags))
            if key in self._tried or case == old or not smaller.variables:
                continue
            if time.monotonic() > self._deadline:
                raise _OutOfTimeError
            self._tried.add(key)
            if set(ingredients(case)) <= set(ingredients(old)):
                failing = self._attempt(case)
                if failing is not None and failing.cause == self._kind:
                    self.best = failing
                    return True
                if smaller.constraints:  # only with no constraint may an idle variable matter
                    break
        return False
