"""What users write in Python: propagators, constraints of their own, and explanation strategies."""
