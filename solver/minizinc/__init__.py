"""The solver as a back end of MiniZinc: its command, its configuration and its library."""
