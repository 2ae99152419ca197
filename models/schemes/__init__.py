"""The language of explanation schemes, which `check-rule` proves and the solver can run."""
