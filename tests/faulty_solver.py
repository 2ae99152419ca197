"""A tiny FlatZinc solver that tries all values. It shares no code with lcgcheck.

faulty_solver.py [--fault NAME ...] [--log FILE] [-a] MODEL.fzn
"""

import operator
import re
import sys
from itertools import pairwise

*words, path = sys.argv[1:]
planted = {name for flag, name in pairwise(words) if flag == "--fault"}
log = open(words[words.index("--log") + 1], "w") if "--log" in words else None  # noqa: SIM115


def quotient(x, y):
    return abs(x) // abs(y) * (1 if (x < 0) == (y < 0) else -1)


def total(ks, xs):
    return sum(map(operator.mul, ks, xs))


def element(i, xs, y):
    return 1 <= i <= len(xs) and xs[i - 1] == y


def compared(op):
    return lambda ks, xs, k: getattr(operator, op)(total(ks, xs), k)


OPS = "eq", "ne", "le", "lt"
HOLDS = {
    **{f"{kind}_{op}": getattr(operator, op) for kind in ("int", "bool") for op in OPS},
    **{f"{kind}_lin_{op}": compared(op) for kind in ("int", "bool") for op in OPS},
    **{f"array_{kind}_element": element for kind in ("int", "bool", "var_int", "var_bool")},
    "set_in": lambda x, values: x in values,
    "bool2int": operator.eq,
    "bool_not": operator.ne,
    "bool_and": lambda a, b, r: r == a & b,
    "bool_or": lambda a, b, r: r == a | b,
    "bool_xor": lambda a, b, r=1: r == a ^ b,
    "bool_clause": lambda yes, no: any(yes) or not all(no),
    "array_bool_and": lambda bs, r: r == all(bs),
    "array_bool_or": lambda bs, r: r == any(bs),
    "array_bool_xor": lambda bs: sum(bs) % 2,
    "int_plus": lambda x, y, z: x + y == z,
    "int_times": lambda x, y, z: x * y == z,
    "int_max": lambda x, y, z: max(x, y) == z,
    "int_min": lambda x, y, z: min(x, y) == z,
    "int_abs": lambda x, y: abs(x) == y,
    "int_div": lambda x, y, z: y and quotient(x, y) == z,
    "int_mod": lambda x, y, z: y and x - y * quotient(x, y) == z,
    "int_pow": lambda x, y, z: x**y == z,
}
for name, plain in list(HOLDS.items()):
    HOLDS[f"{name}_reif"] = lambda *xs, plain=plain: bool(plain(*xs[:-1])) == xs[-1]
FAULTS = {
    "floored-division": ("int_div", lambda x, y, z: y and x // y == z),
    "unsigned-remainder": ("int_mod", lambda x, y, z: y and abs(x) % abs(y) == z),
    "two-negative-factors": ("int_times", lambda x, y, z: x * y == z and max(x, y) >= 0),
    "index-wraps": ("array_var_int_element", lambda i, xs, y: xs[(i - 1) % len(xs)] == y),
    "maximum-only-bounds": ("int_max", lambda x, y, z: max(x, y) <= z),
    "zero-has-no-size": ("int_abs", lambda x, y: x and abs(x) == y),
    "fourth-term-lost": ("int_lin_ne", lambda ks, xs, k: total(ks[:3], xs) != k),
    "one-way-reification": ("int_le_reif", lambda x, y, r: x <= y or not r),
    "parity-of-one": ("array_bool_xor", lambda bs: sum(bs) == 1),
    "crash-on-a-tie": ("int_min", lambda x, y, z: (x if (x - y) // abs(x - y) < 0 else y) == z),
}
HOLDS.update(FAULTS[name] for name in planted & FAULTS.keys())


def value_of(text):
    """As Python, with the variables in `v`."""
    text = re.sub(r"(-?\d+)\.\.(-?\d+)", r"range(\1, \2 + 1)", text)
    return re.sub(r"\b(?!range)([A-Za-z_]\w*)", r"v['\1']", text)


with open(path) as file:
    text = re.sub(r"(?m)^(constraint .*?)\s*::.*;", r"\1;", file.read())
declared = re.findall(r"^var (.*?): (\w+)(.*);", text, re.M)
names = [name for _, name, _ in declared]
domains = [(0, 1) if d == "bool" else sorted(eval(value_of(d))) for d, _, _ in declared]
due = [[] for _ in range(len(names) + 1)]  # the constraints that each variable completes
for builtin, arguments in re.findall(r"^constraint (\w+)\((.*)\)\s*;", text, re.M):
    if builtin not in HOLDS:
        sys.exit(f"{builtin} is not supported")
    own = [names.index(x) for x in re.findall(r"\w+", arguments) if x in names]
    check = eval(f"lambda v: HOLDS['{builtin}']({value_of(arguments)})")
    due[max(own, default=-1) + 1].append((check, sorted(set(own))))
sense, goal = (re.findall(r"(minimize|maximize) (\w+);", text) or [(None, None)])[0]
v, best, found = {"false": 0, "true": 1}, None, 0


def refuted(depth):
    for check, own in due[depth]:
        if not check(v):
            said = own[1:] if "reason-too-short" in planted and own[2:] else own
            if log:
                print(*(f"{names[k]}={v[names[k]]}" for k in said), "-> false", file=log)
            return True
    return False


def search(depth):
    """Whether to stop."""
    global best, found
    if refuted(depth):
        return False
    if depth < len(names):
        for value in domains[depth]:
            v[names[depth]] = value
            if search(depth + 1):
                return True
        return False
    worth = goal and v[goal] * (1 if sense == "minimize" else -1)
    if best is None or worth < best:
        best, found = worth, found + 1
        for domain, name, notes in declared:
            if "output_var" in notes:
                print(f"{name} = {('false', 'true')[v[name]] if domain == 'bool' else v[name]};")
        print("-" * 10)
    return len(domains[names.index(goal)]) == 1 if goal else "-a" not in words


while "hang" in planted and "int_plus" in text:
    pass
if not search(0) or goal:
    print("=" * 10 if found else "=====UNSATISFIABLE=====")
if log:
    log.close()
