"""The limits on a model's size, for those who can tell before the model is made."""

from ..traces.errors import InputError
from ..traces.limits import MAX_CONSTRAINTS, MAX_VARIABLES


def require_room(variables: int, constraints: int) -> None:
    if variables > MAX_VARIABLES:
        raise InputError(f"the model has more than {MAX_VARIABLES:,} variables")
    if constraints > MAX_CONSTRAINTS:
        raise InputError(f"the model has more than {MAX_CONSTRAINTS:,} constraints")
