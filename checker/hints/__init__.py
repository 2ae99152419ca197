"""Heuristics that make z3 and PySAT fast. A mistake here can cost time, never a wrong verdict."""
