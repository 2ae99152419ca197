"""The JSON Schema of one line of a trace, made from the record definitions.

`python -m lcgcheck.traces.schema` prints it.
"""

import json
from typing import Any

import msgspec

from .constraints import TYPES, record_type
from .decoding import RECORD_TYPES
from .records import FORMAT, VERSION


def json_schema() -> dict[str, Any]:
    """The schema that every line of a trace meets. It cannot see order, names or meaning."""
    kinds = [*RECORD_TYPES.values(), *map(record_type, TYPES)]
    references, definitions = msgspec.json.schema_components(kinds)
    for kind in map(record_type, TYPES):
        definition = definitions[kind.__name__]
        definition["properties"] = {"t": {"enum": ["con"]}, **definition["properties"]}
        definition["required"] = ["t", *definition["required"]]
    for definition in definitions.values():
        if definition.get("additionalProperties") is False:
            definition["patternProperties"] = {"^x-": {}}
    definitions["Var"]["oneOf"] = [
        {"required": ["lb", "ub"]},
        {"required": ["values"]},
        {"required": ["bool"], "properties": {"bool": {"const": True}}},
    ]
    definitions = json.loads(json.dumps(definitions))  # a default may be a tuple
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": f"One line of {FORMAT}, version {VERSION}",
        "oneOf": list(references),
        "$defs": definitions,
    }


if __name__ == "__main__":
    print(json.dumps(json_schema(), indent=1))
