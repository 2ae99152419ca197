"""How large an input may be. docs/input.md states the same figures."""

from typing import Final

MAX_LINE_BYTES: Final = 32 * 2**20
MAX_INSTANCE_BYTES: Final = 16 * 2**20
MAX_NESTING: Final = 100
MAX_DIGITS: Final = 1000
UNBOUNDED: Final[int] = 10 ** (MAX_DIGITS + 1)  # beyond every number that a trace may hold
MAX_VARIABLES: Final = 1_000_000
MAX_CONSTRAINTS: Final = 2_000_000
MAX_OPERATIONS: Final = 100_000
MAX_FORMULA_NESTING: Final = 200
MAX_DEGREE: Final = 100
MAX_FLATZINC_BYTES: Final = 128 * 2**20
