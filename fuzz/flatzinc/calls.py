"""Calls of FlatZinc's standard builtins, drawn by their signatures."""

from collections.abc import Collection, Mapping
from random import Random
from typing import Any, Final

from ...models.flatzinc.syntax import IntSet, Value, set_of
from .flat import TRUTH, Posted, Variable
from .library import Library

# As in a `Spelling`, and: `k` a constant near a value of the sum, `i` an index, `v` a divisor, and
# `e` an exponent. MiniZinc never leaves a divisor the value 0, so it is no solver's fault.
_COMPARED: Final = ("eq", "ne", "le", "lt")
_REIFIABLE: Final = {
    "linear": {
        **{f"int_{op}": "xx" for op in _COMPARED},
        **{f"int_lin_{op}": "NXk" for op in _COMPARED[:3]},
    },
    "clause": {
        **{f"bool_{op}": "bb" for op in ("eq", "le", "lt")},
        "set_in": "xs",
    },
}
_PLAIN: Final = {
    "linear": {"int_plus": "xxx", "bool2int": "bx", "bool_lin_eq": "NBx", "bool_lin_le": "NBk"},
    "clause": {
        **dict.fromkeys(("bool_and", "bool_or", "bool_xor"), "bbb"),
        **dict.fromkeys(("array_bool_and", "array_bool_or"), "Bb"),
        "bool_not": "bb",
        "bool_clause": "BB",
    },
    "element": {
        "array_int_element": "iNx",
        "array_var_int_element": "iXx",
        "array_bool_element": "iCb",
        "array_var_bool_element": "iBb",
    },
    "times": {"int_times": "xxx"},
    "maximum": {"int_max": "xxx"},
    "minimum": {"int_min": "xxx"},
    "absolute": {"int_abs": "xx"},
    "quotient": {"int_div": "xvx"},
    "remainder": {"int_mod": "xvx"},
    "smt": {"int_pow": "xex", "array_bool_xor": "B"},
}
# A solver gets these only if its library declares them.
_ON_REQUEST: Final = {
    "maximum": {"array_int_maximum": "xX"},
    "minimum": {"array_int_minimum": "xX"},
    "clause": {"bool_clause_reif": "BBb"},
}
STANDARD_TYPES: Final = tuple(_PLAIN)
Signatures = dict[str, str]


def builtins_of(kind: str, library: Library) -> Signatures:
    """The plain, reified and half-reified builtins of a type that reach the solver as they are."""
    if kind == "reified":
        every = (builtins_of(other, library) for other in STANDARD_TYPES)
        return {x: s for own in every for x, s in own.items() if x.endswith(("_reif", "_imp"))}
    reifiable, plain = _REIFIABLE.get(kind, {}), _PLAIN.get(kind, {})
    standard = plain | reifiable | {f"{name}_reif": f"{s}b" for name, s in reifiable.items()}
    optional = {f"{name}_imp": f"{s}b" for name, s in reifiable.items()}
    optional |= {f"{name}_imp": s for name, s in plain.items() if s in ("bbb", "Bb")}
    optional |= {"bool_clause_imp": "BBb"} if kind == "clause" else {}
    optional |= _ON_REQUEST.get(kind, {})
    taken = standard | {name: s for name, s in optional.items() if name in library.declared}
    return {name: s for name, s in taken.items() if name not in library.defined}


def holds_value(domain: IntSet, value: int) -> bool:
    return any(lo <= value <= hi for lo, hi in domain.ranges)


class Calls:
    """Constants lie near the values of `anchor`. Odd cases are rare: a constant in place of a
    variable, a variable twice, a coefficient of 0, and an array of one."""

    def __init__(
        self, variables: Mapping[str, Variable], anchor: Mapping[str, int], random: Random
    ) -> None:
        self._anchor, self._random = anchor, random
        self._domains = {x: v.domain for x, v in variables.items() if isinstance(v.domain, IntSet)}
        self._booleans = [name for name, x in variables.items() if x.domain == "bool"]

    def draw(self, builtin: str, signature: str) -> Posted:
        random = self._random
        self._used: list[str] = []
        self._count = random.choice((1, 2, 2, 3, 3, 3, 4, 5))
        arguments: list[Value] = []
        for letter in signature:
            count = random.randint(0, 3) if signature.startswith("BB") else self._count
            if letter.isupper():
                arguments.append([self._one(letter.lower()) for _ in range(count)])
            else:
                arguments.append(self._sum(*arguments) if letter == "k" else self._one(letter))
        level = random.choices([(), ("domain",), ("bounds",)], (10, 1, 1))[0]
        return Posted(builtin, tuple(arguments), level if builtin.startswith("int_") else ())

    def _one(self, letter: str) -> Value:
        random, domains = self._random, self._domains
        near = self._anchor[random.choice(list(domains))] if domains else 0
        match letter:
            case "x":
                return self._among(domains, near + random.randint(-1, 1))
            case "b":
                return self._among(self._booleans, random.choice(TRUTH))
            case "c":
                return random.choice(TRUTH)
            case "n":
                return random.choice((1, 1, 1, -1, -1, 2, 2, -2, 3, -3, 4, 5, 0))
            case "s":
                width = random.randint(1, 4)
                return set_of([near + random.randint(-width, width) for _ in range(width)])
            case "i":
                inside = [x for x in domains if 1 <= self._anchor[x] <= self._count]
                return self._among(inside, random.randint(1, self._count))
            case "v":
                divisors = [x for x, domain in domains.items() if not holds_value(domain, 0)]
                return self._among(divisors, random.choice((2, 3, -2, 1, -1, -3)))
        small = [x for x, (ranges,) in domains.items() if 0 <= ranges[0][0] <= ranges[-1][1] <= 4]
        return self._among(small, random.randint(0, 3))

    def _among(self, names: Collection[str], constant: Value) -> Value:
        random = self._random
        fresh = [name for name in names if name not in self._used]
        choices = list(names) if random.random() < 0.08 else fresh
        if not choices or random.random() < 0.08:
            return constant
        self._used.append(random.choice(choices))
        return self._used[-1]

    def _sum(self, coefs: Any, operands: Any) -> int:  # noqa: ANN401
        known = {**self._anchor, "false": 0, "true": 1}
        terms = [k * known.get(x, x) for k, x in zip(coefs, operands, strict=True)]
        return int(sum(terms)) + self._random.choice((0, 0, 0, 1, -1, 2, -2))
