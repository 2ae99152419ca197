"""What a FlatZinc from MiniZinc prints, found even if it has variables that the reader refuses."""

from collections.abc import Iterable

from ...traces.records import Operand
from ..flatzinc.model import Output
from ..flatzinc.syntax import Call, Declaration, IntSet, Value, parse_items
from ..source_text import bare


def outputs_in(lines: Iterable[str]) -> list[Output]:
    """MiniZinc writes an item on each line. Raises InputError."""
    text = "".join(line for line in lines if line.startswith(("var", "array")))
    meanings: dict[str, list[Operand]] = {"false": [0], "true": [1]}

    def operands_of(value: Value) -> list[Operand]:
        """A float or a set is the empty name, which no variable has."""
        if isinstance(value, list):
            return [operand for item in value for operand in operands_of(item)]
        if isinstance(value, str):
            return meanings.get(value, [value])
        return [value if isinstance(value, int) else ""]

    outputs = []
    for item in parse_items(bare(text)):
        if not isinstance(item, Declaration):
            continue
        operands = operands_of(item.values[0]) if item.values else []
        if item.indices is None and not any(isinstance(x, str) and x for x in operands):
            operands = [item.name]  # it is no second name for another variable
        meanings[item.name] = operands
        for annotation in item.annotations:
            match annotation:
                case "output_var":
                    outputs.append(Output(item.name, operands, item.domain == "bool", None))
                case Call("output_array", [list(sets)]):
                    shape = [(*s.ranges, (1, 0))[0] for s in sets if isinstance(s, IntSet)]
                    outputs.append(Output(item.name, operands, item.domain == "bool", shape))
    return outputs
