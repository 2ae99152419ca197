def my_at_most(limit, xs):
    yield {"type": "linear", "vars": xs, "coefs": [1] * len(xs), "op": "<=", "rhs": limit}
