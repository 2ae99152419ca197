"""Every constraint that has no propagator of its own.

It is decomposed into a problem of its own, whose auxiliary variables no trace ever names.
"""
