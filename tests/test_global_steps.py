"""The global constraints: their large steps, their facts for any numbers, and their records."""

import io
from random import Random

import pytest
from boundary import DECLARED, OVER, POINTS, constraints, solutions
from global_steps import STEPS
from hypothesis import find, given, settings
from hypothesis import strategies as st
from large_steps import trace_of
from support import HEADER, as_record, check, con, encode, flatzinc, lemma, model_of, var
from test_constraints import follows, share

from lcgcheck.checker import check_trace
from lcgcheck.checker.constraints import outline, source_of, violation
from lcgcheck.checker.kernel.terms import Terms
from lcgcheck.solver import solve
from lcgcheck.traces import InputError, load_instance
from lcgcheck.traces.constraints import TYPES
from lcgcheck.traces.constraints.diffn import Diffn

GLOBALS = TYPES[TYPES.index("circuit") :]
# For each kind of fact, how many numbers it may take.
KINDS = {
    **{kind: {"hall": range(2, 8), "cut": range(2, 5)} for kind in ("circuit", "subcircuit")},
    "inverse": {"hall": range(3, 7), "mirror": range(2, 5)},
    **{kind: {"paths": range(1, 7)} for kind in ("regular", "cost_regular")},
    **{kind: {"levels": range(5)} for kind in ("value_precede", "seq_precede_chain")},
    "global_cardinality": {"over": range(4), "under": range(4)},
    "bin_packing_load": {
        "over": range(4),
        "under": range(4),
        "subsets": range(1, 6),
        "crowd": range(4, 9),
    },
    "count": {"given": range(1, 5)},
    "nvalue": {"few": range(4), "many": (3, 6, 6, 9)},
    "all_different_except": {"pigeonhole": range(2, 7)},
    "diffn": {"apart": (2,), "part": range(3)},
    **{kind: {"prefix": (1,)} for kind in ("lex_less", "lex_lesseq")},
    "increasing": {"pair": (2,)},
    **{kind: {"rival": (1,)} for kind in ("arg_max", "arg_min")},
    "quotient": {"corner": (4,)},
    "remainder": {"multiple": (3,)},
    **{
        kind: {"apart": (2,), "span": (7,), "part": range(3)}
        for kind in ("optional_disjunctive", "optional_cumulative", "setup_disjunctive")
    },
}
XS = [var(x, 0, 2) for x in ("x", "y", "z")]
CIRCUIT = {"type": "circuit", "vars": ["x", "y", "z"]}


@pytest.mark.parametrize("off", [0, 1], ids=["valid", "one-too-far"])
@pytest.mark.parametrize("name", STEPS)
def test_a_step_on_forty_variables_is_decided(name, off):
    verdict = check_trace(io.BytesIO(trace_of(STEPS[name](off))), diagnose=False)
    assert verdict.verdict == ("invalid" if off else "valid")


@pytest.mark.parametrize("kind", KINDS)
@share(15)
@given(data=st.data(), seed=st.integers(0, 2**32))
def test_z3_proves_a_fact_for_any_numbers(kind, data, seed):
    constraint, random = data.draw(constraints(kind)), Random(seed)
    source = source_of(constraint, Terms(DECLARED))
    for name, lengths in KINDS[kind].items():
        proved = 0
        for _ in range(300):
            numbers = random.choices(
                [-2, -1, -1, 0, 0, 1, 1, 2, 2, 3, 4, 7], k=random.choice(lengths)
            )
            try:
                fact = source.fact(name, numbers)
            except (ValueError, IndexError):
                continue
            assert follows(constraint, fact), (name, numbers)
            if (proved := proved + 1) == 5:
                break


def test_z3_proves_any_area():
    random, proved = Random(1), 0
    while proved < 60:
        widths, heights = ([random.choice([1, 2, 2, 3, "b"]) for _ in range(3)] for _ in range(2))
        boxes = ("v0", "v1", 0), ("v2", 1, "v3"), tuple(widths), tuple(heights)
        constraint = Diffn("c", *boxes, random.random() < 0.5)
        source = source_of(constraint, Terms(DECLARED))
        left, bottom = random.randint(-1, 1), random.randint(-1, 1)
        numbers = [left, left + random.randint(0, 3), bottom, bottom + random.randint(0, 3)]
        for position in random.choices(range(3), k=random.randint(1, 3)):
            numbers += [position, *random.choices([1, 2, 2, 3], k=2), *random.choices([1, 2], k=2)]
        try:
            fact = source.fact("area", numbers)
        except ValueError:
            continue
        assert follows(constraint, fact), numbers
        proved += 1


@pytest.mark.parametrize("kind", GLOBALS)
def test_a_global_is_drawn_with_and_without_solutions_and_solved(kind):
    def is_telling(c):
        return len(c.names()) > (1 if kind == "absolute" else 2) and (
            0 < solutions([c]).bit_count() < len(POINTS)
        )

    first = settings(phases=["generate"])
    constraint = find(constraints(kind), is_telling, settings=first, random=Random(1))
    model = model_of(*[as_record(declaration) for declaration in (*OVER, constraint)])
    assert model.constraints["c"] == constraint
    assert violation(constraint, solve(model).values) is None


def test_a_reified_constraint_is_read_as_strictly_as_any():
    def read(inner):
        return model_of(*XS, con("c", "reified", lit="x>=1", constraint=inner)).constraints["c"]

    assert outline(read(CIRCUIT)) == outline(read({**CIRCUIT, "t": "con", "id": "d", "x-note": 1}))
    for inner, cause in [
        ({**CIRCUIT, "vars": ["w"]}, "unknown variable"),
        ({**CIRCUIT, "offsets": 1}, "unknown field"),
        ({"type": "inverse", "xs": ["x"], "ys": []}, "unequal length"),
        ({"type": "reified", "lit": True, "constraint": CIRCUIT}, "not reified itself"),
        ({"t": "var", "name": "w", "bool": True}, "only a constraint"),
        ("circuit", "must hold a constraint"),
    ]:
        with pytest.raises(InputError, match=cause):
            read(inner)
    line = encode(HEADER, *XS, con("c", "reified", lit="x>=1", constraint=CIRCUIT))
    with pytest.raises(InputError, match="stands twice"):
        load_instance(io.BytesIO(line.replace(b'"vars"', b'"vars":[],"vars"')))


@pytest.mark.parametrize("half", [False, True])
def test_only_a_full_reification_makes_its_literal_true(half):
    reified = con("c", "reified", lit="b>=1", constraint=CIRCUIT, half=half)
    verdict = check(*XS, var("b", 0, 1), reified, lemma("b>=1", "x==1 y==2 z==0", "c"))
    assert verdict.verdict == ("invalid" if half else "valid")


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        ("chuffed_regular([x],1,2,[1,2],1,{1})", "no state 2"),
        ("chuffed_regular([x],2,2,[1,2],1,{1})", "no 2 rows of 2"),
        ("chuffed_cost_regular([x],1,1,[1],[],1,{1},x)", "no 1 rows of 1"),
        ("gecode_bin_packing_load([x],[x],[-1],0)", "negative weight"),
        ("gecode_global_cardinality_reif([x],[1,2],[x],true)", "unequal length"),
        ("fzn_among(x,[x],0..1000000000)", "more than 100,000 values"),
        ("ortools_array_var_int_element(x,0..2,[x],x)", "no range of 1"),
        ("ortools_arg_max_int([x],x,0,2)", "multiplier"),
        ("chuffed_edit_distance(1)", "not supported"),
    ],
)
def test_a_malformed_global_is_refused(call, cause):
    with pytest.raises(InputError, match=cause):
        flatzinc(f"var 0..3: x;\nconstraint {call};\nsolve satisfy;")
