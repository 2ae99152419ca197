"""The trace format's five rules, read as literally as possible, for tiny traces.

It shares no code with the checker. "All the integers" is a box round the trace's own numbers, so
it can miss a far witness; one that the checker proposes is therefore tried as well.
"""

import json
import re
from functools import lru_cache

from support import model_of

from lcgcheck.fuzz.oracles.brute_force import best_solution
from lcgcheck.fuzz.oracles.evaluation import is_solution, is_true, satisfies

EVERYTHING = frozenset(range(-150, 151))


class MalformedError(Exception):
    pass


class RefutedError(Exception):
    pass


def judge(records, witnesses):
    """The verdict, and the line and kind of the first fault. `witnesses` are by line."""
    state = State([record for record in records if record["t"] in ("var", "con", "objective")])
    for line, record in enumerate(records, 1):
        state.proposed = witnesses.get(line)
        try:
            if record["t"] not in ("header", "var", "con", "objective"):
                getattr(state, record["t"])(record)
        except MalformedError:
            return "error", line, None
        except RefutedError as refuted:
            return "invalid", line, refuted.args[0]
    return "valid", None, None


@lru_cache(maxsize=10_000)
def atom(text):
    """A literal as its term, and the values of the term for which it is true."""
    x, y = re.match(r"(\w+)(?:-(\w+))?", text).groups()
    first, *second = term = tuple(sorted(filter(None, (x, y))))
    others = dict.fromkeys(second, 0)
    return term, frozenset(v for v in EVERYTHING if is_true(text, {first: v, **others}))


def negation(text):
    term, op, value = re.fullmatch(r"(.*)([<>=!]=)(.*)", text).groups()
    opposite, move = {"<=": (">=", 1), ">=": ("<=", -1), "==": ("!=", 0), "!=": ("==", 0)}[op]
    return f"{term}{opposite}{int(value) + move}"


def satisfiable(domains, clauses):
    """Whether each term can be given a value, on its own, so that every clause holds."""
    if not all(domains.values()):
        return False
    open_clauses = []
    for clause in clauses:
        parts = [(term, domains.get(term, EVERYTHING), values) for term, values in clause]
        if not any(domain <= values for _, domain, values in parts):
            open_clauses.append([(term, both) for term, d, values in parts if (both := d & values)])
    if not open_clauses:
        return True
    shortest = min(open_clauses, key=len)
    return any(satisfiable(domains | {term: values}, open_clauses) for term, values in shortest)


@lru_cache(maxsize=10_000)
def witness_in_box(text):
    """For JSON of constraints, literals and Booleans: values that satisfy them all."""
    constraints, literals, booleans = json.loads(text)
    constraints = [c | {"id": f"c{i}"} for i, c in enumerate(constraints)]
    constraints += [
        {"t": "con", "id": f"l{i}", "type": "clause", "lits": [lit]}
        for i, lit in enumerate(literals)
    ]
    variables = []
    for name in dict.fromkeys(re.findall(r"\bx\d\b", " ".join([*literals, text]))):
        own = [lit for lit in literals if atom(lit)[0] == (name,)]
        box = (0, 1) if name in booleans else range(-14, 20)
        values = [v for v in box if all(is_true(lit, {name: v}) for lit in own)]
        variables.append({"t": "var", "name": name, "values": values})
    return best_solution(
        model_of({"t": "var", "name": "z", "bool": True}, *variables, *constraints)
    )


class State:
    def __init__(self, declarations):
        self.model = model_of(*declarations)
        self.records = {d["id"]: d for d in declarations if d["t"] == "con"}
        self.declared = {
            (name,): frozenset(v for lo, hi in var.ranges() for v in range(lo, hi + 1))
            for name, var in self.model.variables.items()
        }
        self.goal = self.model.objective
        self.solutions = []
        self.trail = []  # literal, clause or None, level, and the number of solutions until then
        self.level = 0
        self.conflicts, self.lemmas, self.nogoods = [], [], {}
        self.refuted = False

    def beats(self, value):
        if self.goal.sense == "min":
            return f"{self.goal.var}<={value - 1}"
        return f"{self.goal.var}>={value + 1}"

    def facts(self, solutions=None):
        facts = dict(self.declared)
        for values in self.solutions[:solutions] if self.goal else ():
            facts[(self.goal.var,)] &= atom(self.beats(values[self.goal.var]))[1]
        return facts

    def true(self, lit, entries=None, solutions=None):
        term, values = atom(lit)
        domain = self.facts(solutions).get(term, EVERYTHING)
        for other, *_ in self.trail[:entries]:
            domain &= atom(other)[1] if atom(other)[0] == term else EVERYTHING
        return domain <= values

    def require(self, kind, holds):
        if not holds:
            raise RefutedError(kind)

    def clause_of(self, record):
        """Rule 1."""
        cited = []
        for name in record["by"]:
            if name in self.nogoods:
                lits = [negation(lit) for lit in self.nogoods[name]]
                cited.append({"t": "con", "id": name, "type": "clause", "lits": lits})
            elif name in self.records:
                cited.append(self.records[name])
            else:
                raise MalformedError
        literals = record["reason"] + ([negation(record["lit"])] if "lit" in record else [])
        booleans = [name for name, var in self.model.variables.items() if var.boolean]
        self.require("explanation", not self.is_witness(cited, literals, booleans))
        found = witness_in_box(json.dumps([cited, literals, booleans]))
        self.require("explanation", found is None)
        return [atom(negation(lit)) for lit in literals]

    def is_witness(self, cited, literals, booleans):
        values = self.proposed
        if values is None:
            return False
        variables = [{"t": "var", "name": name, "lb": 0, "ub": 0} for name in self.model.variables]
        model = model_of(*variables, *[c | {"id": f"c{i}"} for i, c in enumerate(cited)])
        return (
            all(values.get(name, 0) in (0, 1) for name in booleans)
            and all(is_true(lit, values) for lit in literals)
            and all(satisfies(constraint, values) for constraint in model.constraints.values())
        )

    def follows(self, nogood):
        """Rule 3."""
        clauses = [clause for _, clause, *_ in self.trail if clause is not None]
        clauses += self.conflicts + self.lemmas + [[atom(lit)] for lit in nogood]
        clauses += [[atom(negation(lit)) for lit in lits] for lits in self.nogoods.values()]
        return not satisfiable(self.facts(), clauses)

    def push(self, lit, clause):
        self.trail.append((lit, clause, self.level, len(self.solutions)))

    def decide(self, record):
        self.level += 1
        self.assign(record)

    def assign(self, record):
        if self.level == 0:
            raise MalformedError
        self.require("reason", not self.true(negation(record["lit"])))
        self.push(record["lit"], None)

    def prop(self, record):
        clause = self.clause_of(record)
        self.require("reason", all(map(self.true, record["reason"])))
        if self.true(negation(record["lit"])):
            self.conflicts.append(clause)
        else:
            self.push(record["lit"], clause)

    def conflict(self, record):
        self.conflicts.append(self.clause_of({"reason": record["reason"], "by": record["by"]}))
        self.require("reason", all(map(self.true, record["reason"])))

    def lemma(self, record):
        self.lemmas.append(self.clause_of(record))

    def explain(self, record):
        self.lemma(record)
        lit = record["lit"]
        self.require("reason", self.true(lit))
        counts = [0, *(entry[3] for entry in self.trail), len(self.solutions)]
        moments = [
            (n, k) for n in range(len(counts) - 1) for k in range(counts[n], counts[n + 1] + 1)
        ]
        entries, solutions = next(moment for moment in moments if self.true(lit, *moment))
        if entries == 0 or solutions > counts[entries]:  # no entry made it true, but a fact
            entries = next(n for n in range(entries + 1) if self.true(lit, n, solutions))
            solutions = None
        before = max(entries - 1, 0)
        self.require("reason", all(self.true(r, before, solutions) for r in record["reason"]))

    def learn(self, record):
        if record["id"] in self.nogoods or record["id"] in self.records:
            raise MalformedError
        self.require("nogood", self.follows(record["nogood"]))
        self.nogoods[record["id"]] = record["nogood"]
        self.refuted |= not record["nogood"]
        self.lemmas = []

    def backtrack(self, record):
        if not 0 <= record["level"] <= self.level:
            raise MalformedError
        self.level = record["level"]
        self.trail = [entry for entry in self.trail if entry[2] <= self.level]
        self.conflicts = []

    def forget(self, record):
        for name in record["ids"]:
            if self.nogoods.pop(name, None) is None:
                raise MalformedError

    def solution(self, record):
        values = record["values"]
        self.require("solution", is_solution(self.model, values))
        if self.goal and self.solutions:
            self.require("solution", is_true(self.beats(self.solutions[-1][self.goal.var]), values))
        self.solutions.append(values)

    def end(self, record):
        solved = bool(self.solutions)
        earned = {
            "optimal": self.goal and solved and self.refuted,
            "infeasible": self.refuted and not solved,
            "feasible": solved,
            "unknown": True,
        }
        self.require("claim", earned[record["status"]])
        if "objective" in record:
            worth = self.solutions[-1][self.goal.var] if self.goal and solved else None
            self.require("claim", record["objective"] == worth)
        if "bound" in record:
            self.require("claim", self.goal)
            better = self.beats(record["bound"])
            self.require("claim", not (solved and is_true(better, self.solutions[-1])))
            self.require("claim", self.refuted or self.follows([better]))
