"""The solvers under test, and the limits that they run within."""
