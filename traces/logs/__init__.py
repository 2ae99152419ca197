"""Explanation logs: a line for each explanation, as one print statement writes it."""
