"""Constraints that list what is allowed: `element`, `table` and `regular`. All explain lazily."""
