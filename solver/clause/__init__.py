"""The `clause` constraint."""
