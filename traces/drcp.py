"""Pumpkin's DRCP proofs, read as our records.

An inference is a `lemma`, a deduction a `learn`, and the conclusion an `end`. A deduction's hints
are not used. The proof holds no model, so one must be given.
"""

import re
from collections.abc import Iterator
from typing import Final

from .errors import CutOffError, InputError, quote
from .limits import UNBOUNDED
from .literals import NAME_PATTERN, Literal, parse_integer
from .model import Model, unused_prefix
from .reader import Batch, split_lines
from .records import Clause, Constraint, End, Learn, Lemma, Step, Table, Var

_ID: Final = "[0-9]{1,18}"
_CODES: Final = r"((?:\s+-?[1-9][0-9]{0,17})*+)"
_ATOM: Final = re.compile(
    rf"a\s+({_ID})\s*\[\s*({NAME_PATTERN})\s*(>=|<=|==|!=)\s*([-+]?[0-9]+)\s*\]", re.ASCII
)
_INFERENCE: Final = re.compile(
    rf"i\s+{_ID}{_CODES}(?:\s+0(?:\s+(-?{_ID}))?)?((?:\s+(?:c:{_ID}|l:\S+))*)", re.ASCII
)
_TAG: Final = re.compile(r"([cl]):(\S+)", re.ASCII)
_DEDUCTION: Final = re.compile(rf"n\s+({_ID}){_CODES}(?:\s+0((?:\s+{_ID})*+))?", re.ASCII)
_CONCLUSION: Final = re.compile(rf"c\s+(UNSAT|-?{_ID})", re.ASCII)
_FORMS: Final = {
    "a": (_ATOM, "an atom is written a ID [NAME OP INTEGER]"),
    "i": (_INFERENCE, "an inference is written i STEP LIT... 0 LIT c:STEP l:NAME"),
    "n": (_DEDUCTION, "a deduction is written n STEP LIT... 0 STEP..."),
    "c": (_CONCLUSION, "the conclusion is written c UNSAT, or c LIT"),
}
_COMMENTS: Final = ("%", "#", "//")
_MAX_BARE_DEDUCTIONS: Final = 100
NO_INFERENCES: Final = (
    "the proof has no inferences at all, and Pumpkin leaves them out without --proof-type full"
)


class DrcpReader:
    """Its `model` is the given one, and constraints that state the declared domains.

    `c:k` cites the k-th `constraint` item of FlatZinc, or the k-th constraint of any other model.
    """

    def __init__(self, name: str, chunks: Iterator[bytes], model: Model) -> None:
        self.name = name
        self._chunks = chunks
        self._given = model
        self._items = model.items or [(name,) for name in model.constraints]
        self._nogood = unused_prefix(model, "n")
        prefix = unused_prefix(model, "domain")
        # The range that a solver assumes for a `var int` is no premise of a proof.
        wide = {x: Var(x, -UNBOUNDED, UNBOUNDED) for x in model.unbounded}
        domains = {
            x: [] if x in wide else _stated(var, f"{prefix}.{x}")
            for x, var in model.variables.items()
        }
        declared = [wide.get(d.name, d) if isinstance(d, Var) else d for d in model]
        self._domains = {x: tuple(c.id for c in stated) for x, stated in domains.items()}
        self.model = Model([*declared, *(c for cs in domains.values() for c in cs)], source=name)
        self._atoms: dict[str, Literal] = {}
        self._texts: dict[str, str] = {}
        self._fixed: dict[int, tuple[str, ...]] = {}
        self._deductions: set[int] = set()
        self._has_inferences = False

    def lacks_inferences(self) -> bool:
        return bool(self._deductions) and not self._has_inferences

    def batches(self) -> Iterator[Batch]:
        number, ended = 0, False
        try:
            for lines, unfinished in split_lines(self._chunks):
                for raw in lines:
                    number += 1
                    text = raw.decode(errors="replace").strip(" \t\f\x1a\ufeff")
                    if not text or text.startswith(_COMMENTS):
                        continue
                    if ended:
                        raise InputError("nothing may follow the conclusion", line=number)
                    step = self._step(text, number, unfinished=unfinished)
                    if step is not None:
                        ended = isinstance(step, End)
                        yield number, [step]
        except InputError as error:
            raise error.at(self.name, number + 1) from None

    def _step(self, text: str, number: int, *, unfinished: bool) -> Step | None:
        pattern, form = _FORMS.get(text[0], (_ATOM, "a line of DRCP starts with a, i, n or c"))
        match = pattern.fullmatch(text)
        try:
            if unfinished and text[0] in _FORMS and not (match and pattern is _CONCLUSION):
                raise CutOffError("the last line is cut off")  # it could read as another step
            if match is None:
                raise InputError(f"{form}, not {quote(text)}")
            if pattern is _INFERENCE:
                return self._inference(*match.groups())
            if pattern is _DEDUCTION:
                return self._deduction(*match.groups())
            if pattern is _CONCLUSION:
                return self._conclusion(match[1])
            self._define(*match.groups())
        except InputError as error:
            raise error.at(self.name, number) from None
        return None

    def _define(self, code: str, name: str, op: str, digits: str) -> None:
        name, value = self._given.second_names.get(name, name), parse_integer(digits)
        if name not in self._given.variables:
            raise InputError(f"the model has no variable {quote(name)}")
        if int(code) == 0:
            raise InputError("no atom can have the id 0")
        atom = Literal(name, None, op, value)
        for key, literal in ((f"{int(code)}", atom), (f"-{int(code)}", atom.negation())):
            self._atoms[key], self._texts[key] = literal, str(literal)

    def _literals(self, codes: list[str]) -> tuple[str, ...]:
        try:
            return tuple([self._texts[code] for code in codes])
        except KeyError as error:
            raise InputError(f"the atom {error.args[0].lstrip('-')} is not defined") from None

    def _inference(self, premises: str, consequent: str | None, tags: str) -> Lemma:
        self._has_inferences = True
        codes, last = premises.split(), [] if consequent is None else [consequent]
        reason, lit = self._literals(codes), self._literals(last)
        pairs = _TAG.findall(tags)
        tagged = dict(pairs)
        if len(tagged) < len(pairs):
            raise InputError("an inference takes at most one c: and one l:")
        by: tuple[str, ...] = ()
        if "c" in tagged:
            by, fixed = self._cited(int(tagged["c"]))
            reason += fixed
        elif tagged.get("l") == "initial_domain":
            names = dict.fromkeys(self._atoms[code].x for code in codes + last)
            by = tuple(stated for name in names for stated in self._domains[name])
        return Lemma(reason, by, lit[0] if lit else None, tagged.get("l"))

    def _cited(self, step: int) -> tuple[tuple[str, ...], tuple[str, ...]]:
        """The ids, and the values of their fixed variables, which Pumpkin leaves unsaid."""
        if not 0 < step <= len(self._items):
            if step not in self._deductions:
                count = f"{len(self._items):,} constraints"
                raise InputError(f"c:{step} is none of the model's {count}, and no earlier nogood")
            return (f"{self._nogood}{step}",), ()
        ids = self._items[step - 1]
        if step not in self._fixed:
            names = dict.fromkeys(x for c in ids for x in self._given.constraints[c].names())
            domains = {name: self._given.variables[name].ranges() for name in names}
            self._fixed[step] = tuple(
                f"{x}=={r[0][0]}" for x, r in domains.items() if r and r[0][0] == r[-1][1]
            )
        return ids, self._fixed[step]

    def _deduction(self, step: str, nogood: str, _hints: str | None) -> Learn:
        if not self._has_inferences and len(self._deductions) >= _MAX_BARE_DEDUCTIONS:
            raise CutOffError("no inference has come so far")  # each would be dear to refute
        self._deductions.add(int(step))
        return Learn(f"{self._nogood}{int(step)}", self._literals(nogood.split()))

    def _conclusion(self, code: str) -> End:
        if code == "UNSAT":
            return End("infeasible")
        (text,), goal = self._literals([code]), self._given.objective
        if goal is None:
            raise InputError(f"the conclusion is the bound {text}, but the model has no objective")
        x, _, op, value = self._atoms[code]
        wanted = ">=" if goal.sense == "min" else "<="
        if (x, op) != (goal.var, wanted):
            raise InputError(f"the conclusion must be a bound {goal.var}{wanted}N, not {text}")
        return End("unknown", bound=value)


def _stated(var: Var, name: str) -> list[Constraint]:
    ranges = var.ranges()
    if len(ranges) != 1:
        return [Table(f"{name}.values", (var.name,), tuple((v,) for v in var.values or ()))]
    lb, ub = ranges[0]
    return [
        Clause(f"{name}.lb", (f"{var.name}>={lb}",)),
        Clause(f"{name}.ub", (f"{var.name}<={ub}",)),
    ]
