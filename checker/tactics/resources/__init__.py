"""The tactic of `disjunctive` and `cumulative`: refuting overloads, and finding schedules."""
