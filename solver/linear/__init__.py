"""The `linear` constraint."""
