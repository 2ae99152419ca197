"""The checker against brute force at the boundary of truth; every night, on 10^6 steps."""

import os
from itertools import islice
from random import Random

from boundary import OVER, cited, holds, near_the_boundary, solutions, survivors
from hypothesis import given, settings
from hypothesis import strategies as st
from support import as_record, check, lemma

from lcgcheck.fuzz.oracles.evaluation import is_true

STEPS = int(os.environ.get("BOUNDARY_STEPS", "8000"))
EACH = 250 if STEPS > 100_000 else 50


@settings(max_examples=-(-STEPS // EACH))
@given(cited(), st.integers(0, 2**32))
def test_each_step_gets_the_answer_of_brute_force(constraints, seed):
    points, ids = solutions(constraints), [c.id for c in constraints]
    steps = list(islice(near_the_boundary(points, Random(seed)), EACH))
    model = [as_record(d) for d in (*OVER, *constraints)]
    lemmas = [
        lemma(str(step[-1].negation()) if step else None, " ".join(map(str, step[:-1])), *ids)
        for step in steps
    ]
    verdict = check(*model, *lemmas, diagnose=False, query_timeout=20)
    witnesses = {failure.line: failure.witness for failure in verdict.failures}
    undecided = {failure.line for failure in verdict.undecided}
    for line, step in enumerate(steps, len(model) + 2):
        if line in witnesses:
            values = witnesses[line]
            assert values.get("b", 0) in (0, 1)
            assert all(is_true(str(literal), values) for literal in step)
            assert all(holds(constraint, values) for constraint in constraints)
        else:
            assert not survivors(points, step)
            assert line not in undecided or any(c.type == "times" for c in constraints)
