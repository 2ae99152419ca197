"""A few constraints, typed as in MiniZinc, over variables that need no declaration."""
