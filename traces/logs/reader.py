"""An explanation log, read as steps of a trace. docs/logs.md describes the format.

An explanation is a `lemma`. Unless it names its constraint, it cites ANYTHING.
"""

import re
from collections.abc import Callable, Iterator
from typing import Any, Final

from ..errors import CutOffError, InputError, counted, quote
from ..limits import UNBOUNDED
from ..literals import Literal, parse_literal
from ..model import Model, unused_prefix
from ..reader import split_lines
from ..records import Clause, Constraint, Declaration, End, Learn, Lemma, Solution, Var
from ..steps import ANYTHING, Remembering
from .definitions import read_definition
from .literals import FALSE, TRUE, UNNAMED, LiteralReader

FORMAT: Final = "lcg-log"
VERSION: Final = 1
_ARROW: Final = re.compile(r"(?<!<)(?:->|=>|→)")
_KEYWORD: Final = re.compile(rf"({FORMAT}|define|bound|solution|nogood|end)\s*:(.*)")
_TAG: Final = re.compile(r"[\s,;]*\b(rule|by):\s*((?:(?!->|[<>]-?[0-9])[^\s=≥≤≠→])+)\s*$")
_CHUFFED: Final = re.compile(r"-?[0-9]+,((?:[^,\[]|\[[^\]]*\])*+),(.*)")
_COMMENT: Final = re.compile(r"%|#|//")
_CLAIMS: Final = ("optimal", "infeasible", "feasible", "unknown")
_NOTHING: Final = object()
_SKIPPED: Final = object()
_UNNAMED: Final = object()
_TRIVIAL: Final = object()


def looks_like_log(line: str) -> bool:
    return bool(_ARROW.search(line) or _KEYWORD.match(line) or _CHUFFED.match(line))


class LogReader:
    """Its `model` starts as the given one, and grows by the log's definitions and bounds.

    `groups` has the ids of each constraint as the user knows it, and `defining` those of each
    defined variable. With a `prefix`, only lines that start with it belong to the log; with
    `skip_other`, only those that look as if they did.
    """

    def __init__(
        self, name: str, chunks: Iterator[bytes], given: Model, prefix: str | None, skip_other: bool
    ) -> None:
        self.name = name
        # The range that our solver assumes for a `var int` is no part of the model.
        wide = {x: Var(x, -UNBOUNDED, UNBOUNDED) for x in given.unbounded}
        given = given.compact()
        self.groups = given.items or [(name,) for name in given.constraints]
        declared: list[Declaration] = [*(given.variables | wide).values()]
        declared += [given.constraints[x] for ids in self.groups for x in ids]
        self.model = Model(declared + ([given.objective] if given.objective else []), source=name)
        self.defining: dict[str, tuple[str, ...]] = {}
        self.bound: Clause | None = None  # the tightest that is assumed, and no solution has set
        self.skipped = self.unnamed = self.trivial = 0
        self.first_unnamed: int | None = None
        self.unended: int | None = None  # the last line, if it has no line end
        self.wrap: Callable[[Any, bytes], object] = lambda step, _: step
        self._chunks, self._prefix, self._skip_other = chunks, prefix, skip_other
        self._aliases = given.second_names | given.places
        self._literals = LiteralReader(self.model, self._aliases)
        self._group_of = {group[0]: group for group in self.groups}
        self._own, self._nogood = unused_prefix(given, "log"), unused_prefix(given, "n")
        self._line = self._read = 0
        self._best: int | None = None

    def batches(self) -> Iterator[tuple[int, list[Any]]]:
        """A step at a time, since a line may change what the next one means. A new bound is a
        constraint only during an empty batch, since a solution need not meet it."""
        known, ended = Remembering(self._decode), False
        try:
            for lines, unfinished in split_lines(self._chunks):
                for raw in lines:
                    self._line += 1
                    self.unended = self._line if unfinished and raw.strip() else None
                    step = known.decode(raw)
                    if step is _NOTHING or step is _SKIPPED:
                        self.skipped += step is _SKIPPED
                        continue
                    if ended:
                        raise InputError("nothing may follow the end")
                    self._read += 1
                    step = (
                        self._statement(step[1], step[2].strip())
                        if isinstance(step, re.Match)
                        else step
                    )
                    if step is _UNNAMED:
                        self.unnamed, self.first_unnamed = (
                            self.unnamed + 1,
                            self.first_unnamed or self._line,
                        )
                    self.trivial += step is _TRIVIAL
                    ended = isinstance(step, End)
                    if type(step) is not object:
                        yield self._line, [step]
                    elif self.bound is not None and self.bound.id in self.model.constraints:
                        yield self._line, []
                        del self.model.constraints[self.bound.id]
        except InputError as error:
            cause = (
                CutOffError(f"the last line is cut off ({error.cause})")
                if self.unended and self._read
                else error
            )
            raise cause.at(self.name, self._line + isinstance(error, CutOffError)) from None
        if self.unnamed:
            count = f"{counted(self.unnamed, 'line')} in all"
            raise CutOffError(
                f"a literal has no name, so {count} went unchecked", self.name, self.first_unnamed
            )
        if not self._read:
            raise CutOffError("the log has no explanation", self.name, 1)
        if not ended:
            yield self._line, [End("unknown")]

    def _decode(self, raw: bytes) -> object:
        text = raw.decode(errors="replace").strip(" \t\f\x1a\ufeff")
        if self._prefix is not None:
            if not text.startswith(self._prefix.strip()):
                return _SKIPPED if text else _NOTHING
            text = text.removeprefix(self._prefix.strip()).lstrip()
        comment = _COMMENT.search(text)
        text = text if comment is None else text[: comment.start()].rstrip()
        if not text:
            return _SKIPPED if comment and _ARROW.search(comment.string) else _NOTHING
        if keyword := _KEYWORD.match(text):
            return keyword
        if arrow := _ARROW.search(text):
            step = self._explanation(text[: arrow.start()], text[arrow.end() :])
        elif chuffed := _CHUFFED.fullmatch(text):
            try:
                step = self._explanation(chuffed[2], chuffed[1])
            except InputError:
                step = self._unnamed_by_chuffed(text)
        elif self._skip_other:
            return _SKIPPED
        else:
            raise InputError(
                f"{quote(text)} is no line of a log, such as x>=1 y<=2 -> z>=3; if it is the "
                "solver's other output, give --skip-other-output or --prefix"
            )
        return self.wrap(step, raw) if isinstance(step, Lemma) else step

    def _unnamed_by_chuffed(self, text: str) -> object:
        """It prints a variable of its own with no name, and one of another model by that name."""
        for written in re.findall(r"[A-Za-z_]\w*(?=[<>=!])", text):
            if not re.fullmatch("ASSIGNED_AT_ROOT|NO_NAME|constant_[0-9]+", written):
                self._literals.variable(written)
        return _UNNAMED

    def _explanation(self, left: str, right: str) -> object:
        tags: dict[str, str] = {}
        while ":" in right and (tag := _TAG.search(right)):
            if tag[1] in tags:
                raise InputError(f"{tag[1]}: stands twice")
            tags[tag[1]], right = tag[2].rstrip(",;"), right[: tag.start()]
        if ":" in right:
            raise InputError("only rule:WORD and by:NUMBERS may follow the conclusion")
        reason, concluded = self._literals.read(left), self._literals.read(right)
        if len(concluded) != 1:
            raise InputError(f"one literal or false must follow the arrow, not {len(concluded)}")
        by = self._cited(tags["by"], reason + concluded) if "by" in tags else ANYTHING
        if FALSE in reason or concluded == [TRUE]:
            return _TRIVIAL
        if UNNAMED in reason or UNNAMED in concluded:
            return _UNNAMED
        lit = None if concluded == [FALSE] else concluded[0]
        return Lemma(tuple([x for x in reason if x != TRUE]), by, lit, tags.get("rule"))

    def _cited(self, text: str, literals: list[str]) -> tuple[str, ...]:
        ids: list[str] = []
        for name in text.split(","):
            numbered = re.fullmatch("[0-9]{1,9}", name) and 0 < int(name) <= len(self.groups)
            if not (numbered or name in self._group_of):
                count = f"{len(self.groups):,}"
                raise InputError(f"by:{name[:60]} is no constraint; the model has 1 to {count}")
            ids += self.groups[int(name) - 1] if numbered else self._group_of[name]
        named = [parse_literal(x).names for x in literals if x not in (TRUE, FALSE, UNNAMED)]
        return (*ids, *self.definitions_of([x for names in named for x in names]))

    def definitions_of(self, names: list[str]) -> list[str]:
        """The ids that define these variables, and those that the definitions use."""
        found: dict[str, None] = {}
        waiting = [x for x in names if x in self.defining]
        while waiting:
            for name in self.defining.get(waiting.pop(), ()):
                if name not in found:
                    found[name] = None
                    waiting += self.model.constraints[name].names()
        return list(found)

    def _statement(self, keyword: str, text: str) -> object:
        if keyword == "define":
            self._define(*read_definition(text, self._literals, f"{self._own}{self._line}"))
        elif keyword == "bound":
            self._assume(self._literals.read(text))
        elif keyword == "solution":
            return self._solution(self._literals.read(text))
        elif keyword == "nogood":
            literals = [x for x in self._literals.read(text) if x != TRUE]
            if FALSE in literals or UNNAMED in literals:
                return _TRIVIAL if FALSE in literals else _UNNAMED
            return Learn(f"{self._nogood}{self._line}", tuple(literals))
        elif keyword == "end":
            return self._claim(text)
        elif text != str(VERSION):
            raise InputError(
                f"the log has format version {quote(text)}; this release reads {VERSION}"
            )
        self._read -= 1
        return _NOTHING

    def _define(self, var: Var, constraints: list[Constraint]) -> None:
        if (
            var.name in (TRUE, FALSE)
            or var.name in self.model.variables
            or var.name in self._aliases
        ):
            raise InputError(f"the name {quote(var.name)} is taken")
        self.model.variables[var.name] = var
        self.model.constraints.update({c.id: c for c in constraints})
        self.defining[var.name] = tuple(c.id for c in constraints)

    def _assume(self, literals: list[str]) -> None:
        goal = self.model.objective
        if goal is None:
            raise InputError("a bound is on the objective, and the model has none")
        sign, op = (1, "<=") if goal.sense == "min" else (-1, ">=")
        bound = parse_literal(literals[0]) if len(literals) == 1 and "=" in literals[0] else None
        if bound is None or bound[:3] != (goal.var, None, op):
            raise InputError(f"a bound is written {goal.var}{op}N")
        known = [] if self._best is None else [self._best - sign]
        known += [] if self.bound is None else [parse_literal(self.bound.lits[0]).value]
        if all(sign * bound.value < sign * value for value in known):
            self.bound = Clause(f"{self._own}{self._line}", (str(bound),))
            self.model.constraints[self.bound.id] = self.bound

    def _solution(self, literals: list[str]) -> Solution:
        """Variables may be left out; the checker finds values for them."""
        values: dict[str, int] = {}
        for text in literals:
            x, y, op, value = parse_literal(text) if "=" in text else Literal("", "", "", 0)
            boolean = y is None and (op, value) in ((">=", 1), ("<=", 0))
            if not (op == "==" or (boolean and self._literals.is_boolean(x))):
                raise InputError(f"a solution has values, such as x=3 or ~b, not {quote(text)}")
            if values.setdefault(x, value) != value:
                raise InputError(f"the solution gives {x} two values")
        if (goal := self.model.objective) is not None:
            if goal.var not in values:
                raise InputError(f"a solution must give the objective, {goal.var}")
            self._best = values[goal.var]
            beaten = self.bound and parse_literal(self.bound.lits[0]).value - self._best
            if isinstance(beaten, int) and beaten * (1 if goal.sense == "min" else -1) >= -1:
                self.bound = None
        return Solution(values)

    def _claim(self, status: Any) -> object:  # noqa: ANN401
        if status not in _CLAIMS:
            raise InputError(
                f"the end is {', '.join(_CLAIMS[:-1])} or unknown, not {quote(status)}"
            )
        if self.unnamed:
            return _NOTHING
        if self.bound is None or status in ("feasible", "unknown"):
            return End(status, self._best if status != "infeasible" else None)
        if status == "optimal":
            raise InputError(
                f"optimal cannot rest on the bound {self.bound.lits[0]}, which no solution set"
            )
        return End("unknown", bound=parse_literal(self.bound.lits[0]).negation().value)
