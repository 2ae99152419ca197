"""All that a `valid` rests on, beside the readers and `constraints`. docs/trust.md is its guide."""
