"""Constraints that count or pair values. They are sums and clauses over the literals `x == v`."""
