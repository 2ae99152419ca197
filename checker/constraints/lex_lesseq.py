"""`lex_lesseq`: as `lex_less`, but the lists may be equal."""

from . import lex_less

formula = lex_less.formula
violation = lex_less.violation
Facts = lex_less.Facts
