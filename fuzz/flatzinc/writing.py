"""FlatZinc as a solver reads it: as text, or as JSON."""

import json

from ...models.flatzinc.syntax import Call, IntSet, Real, Value
from .flat import TRUTH, Flat, Posted


def as_text(flat: Flat) -> str:
    used = dict.fromkeys(c.builtin for c in flat.constraints)
    lines = [flat.predicates[name] for name in used if name in flat.predicates]
    defined = _defined(flat)
    for name, x in flat.variables.items():
        notes = ["output_var"] * x.shown + ["var_is_introduced"] * x.introduced
        notes += ["is_defined_var"] * (name in defined)
        lines.append(f"var {_text(x.domain)}: {' :: '.join([name, *notes])};")
    lines += [f"constraint {item_text(c)};" for c in flat.constraints]
    goal = " ".join(filter(None, (flat.goal, flat.objective)))
    lines.append(f"{' :: '.join(['solve', *map(_text, flat.search)])} {goal};")
    return "\n".join(lines) + "\n"


def item_text(c: Posted) -> str:
    return " :: ".join(map(_text, [Call(c.builtin, list(c.arguments)), *c.annotations]))


def _text(value: Value) -> str:
    if isinstance(value, list):
        return f"[{','.join(map(_text, value))}]"
    if isinstance(value, Call):
        return f"{value.name}({','.join(map(_text, value.arguments))})"
    if not isinstance(value, IntSet):
        return str(value.number if isinstance(value, Real) else value)
    if len(value.ranges) < 2:
        return "{}..{}".format(*(value.ranges or [(1, 0)])[0])
    return f"{{{','.join(str(v) for lo, hi in value.ranges for v in range(lo, hi + 1))}}}"


def as_json(flat: Flat) -> str:
    """With a line for each variable and each constraint."""
    defined, variables, constraints = _defined(flat), [], []
    for name, x in flat.variables.items():
        fields: dict[str, object] = {"type": "bool" if x.domain == "bool" else "int"}
        fields |= {"domain": x.domain.ranges} if isinstance(x.domain, IntSet) else {}
        fields |= {"introduced": True} if x.introduced else {}
        fields |= {"defined": True} if name in defined else {}
        variables.append(f'"{name}": {json.dumps(fields)}')
    for c in flat.constraints:
        fields = {"id": c.builtin, "args": _json(list(c.arguments))}
        fields |= {"defines": c.defined()[0]} if c.defined() else {}
        notes = [x for x in c.annotations if not (isinstance(x, Call) and x.name == "defines_var")]
        constraints.append(json.dumps(fields | ({"ann": _json(notes)} if notes else {})))
    solve: dict[str, object] = {"method": flat.goal}
    solve |= {"objective": flat.objective} if flat.objective else {}
    solve |= {"ann": _json(list(flat.search))} if flat.search else {}
    lists = [",".join(f"\n  {line}" for line in lines) for lines in (variables, constraints)]
    return (
        f'{{"variables": {{{lists[0]}}},\n "arrays": {{}},\n "constraints": [{lists[1]}],\n'
        f' "output": {json.dumps(flat.shown())},\n "solve": {json.dumps(solve)},\n'
        ' "version": "1.0"}\n'
    )


def _json(value: Value) -> object:
    if isinstance(value, list):
        return [_json(item) for item in value]
    if isinstance(value, Call):
        return {"id": value.name, "args": _json(value.arguments)}
    if isinstance(value, IntSet):
        return {"set": value.ranges}
    if isinstance(value, Real):
        return value.number
    return value == "true" if value in TRUTH else value


def _defined(flat: Flat) -> set[Value]:
    return {x for c in flat.constraints for x in c.defined()}
