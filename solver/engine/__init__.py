"""The lazy-clause-generation engine, after Hebrard, "Disjunctive Scheduling in Tempo" (2025).

It knows bounds, differences and clauses. Any other constraint comes in as a `Propagator`.
"""
