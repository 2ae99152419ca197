"""Cumulative resources, by time-tabling. Tasks of duration 0 or demand 0 are left out."""
