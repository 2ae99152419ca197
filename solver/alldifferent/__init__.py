"""The `all_different` constraint, to generalised arc consistency."""
