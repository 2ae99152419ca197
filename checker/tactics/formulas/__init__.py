"""Ways to decide a step on an `smt` formula that z3 does not decide at once."""
