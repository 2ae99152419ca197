"""`arg_min` is `arg_max` of the negated values."""

from . import arg_max

Own = arg_max.Own
