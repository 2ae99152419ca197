"""The `disjunctive` constraint: an edge literal for each pair of tasks, and rules on top.

The edges alone make it hold. The rules prune more, and leave out tasks of duration zero, of which
their papers' arguments are not true, and tasks that are optional, or whose start is a constant, or
whose duration is a variable.
"""
