"""`seq_precede_chain` is `value_precede` of 1, 2, 3 and so on."""

from . import value_precede

Own = value_precede.Own
