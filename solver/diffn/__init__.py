"""The `diffn` constraint: a disjunction for each pair of rectangles."""
