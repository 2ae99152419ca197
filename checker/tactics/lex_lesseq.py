"""`lex_lesseq` differs from `lex_less` only in its facts."""

from . import lex_less

Own = lex_less.Own
