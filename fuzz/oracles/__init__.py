"""Everything that can tell that a solver went wrong on a case."""
