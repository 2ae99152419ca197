"""Everything that a `valid` verdict rests on. docs/trust.md is the guide to reading it."""
