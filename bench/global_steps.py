"""A step of each global constraint's usual propagator, on 40 variables, with a just false twin.

Each function yields a model and one lemma, which is true with `off` 0, and false with 1.
"""

from collections.abc import Callable, Iterable
from itertools import pairwise
from random import Random

from large_steps import Record, Records, con, integers, lemma

STEPS: dict[str, Callable[[int], Records]] = {}
N = 40
XS, YS = [f"x{k}" for k in range(N)], [f"y{k}" for k in range(N)]
LENGTHS = [3 + k % 7 for k in range(N)]


def step(function: Callable[[int], Records]) -> Callable[[int], Records]:
    STEPS[function.__name__.replace("_", " ")] = function
    return function


def _model(kind: str, **fields: object) -> Records:
    yield from integers([*XS, *YS, "z"], -(10**15), 10**15)
    yield con("c", kind, **fields)


def _between(names: Iterable[str], lo: int, hi: int) -> list[str]:
    return [f"{x}>={lo} {x}<={hi}" for x in names]


def _only(x: str, values: Iterable[int]) -> str:
    kept = sorted(set(values))
    holes = [f"{x}!={v}" for a, b in pairwise(kept) for v in range(a + 1, b)]
    return " ".join([*_between([x], kept[0], kept[-1]), *holes])


def _path(length: int) -> tuple[list[str], str]:
    """Fixed successors through so many nodes, and that the last does not lead to the first."""
    nodes = Random(1).sample(range(N), length)
    return [f"x{a}=={b}" for a, b in pairwise(nodes)], f"x{nodes[-1]}!={nodes[0]}"


@step
def circuit_prevent(off: int) -> Records:
    yield from _model("circuit", vars=XS)
    yield lemma(*_path(N - 1 + off))


def _halves() -> list[str]:
    """Sparse arcs, of which only those of x19 may leave the first half."""
    random = Random(2)
    reason = [_only(f"x{k}", [k + 1, *random.sample(range(20), 5)]) for k in range(19)]
    return reason + [
        _only(f"x{k}", [(k + 1) % N, *random.sample(range(N), 6)]) for k in range(20, N)
    ]


@step
def circuit_strongly_connected_component(off: int) -> Records:
    yield from _model("circuit", vars=XS)
    yield lemma(_halves(), f"x19>={20 + off}")


@step
def circuit_arc_that_skips_a_subtree(off: int) -> Records:
    """Node 0 is the root, and each third of the others leads back only to the third before it."""
    yield from _model("circuit", vars=XS)
    reason = _between(XS[1:14], 0, 13) + _between(XS[14:27], 1, 26)
    yield lemma(reason, f"x30!={13 + off}")


@step
def subcircuit_component(off: int) -> Records:
    yield from _model("subcircuit", vars=XS)
    yield lemma([*_halves(), "x3!=3 x30!=30"], f"x19>={20 + off}")


@step
def subcircuit_prevent(off: int) -> Records:
    """It must not close while a node outside it has to be visited."""
    yield from _model("subcircuit", vars=XS)
    yield lemma([f"x{k}=={k + 1}" for k in range(30)] + [f"x35!={35 + off}"], "x30!=0")


@step
def inverse_hall_set_across_both_sides(off: int) -> Records:
    yield from _model("inverse", xs=XS, ys=YS)
    yield lemma(
        _between(XS[:10], 0, 19) + [f"{y}<=9" for y in YS[:5]] + [f"{y}>=20" for y in YS[20:]],
        f"x30>={20 + off}",
    )


def _counter(modulus: int) -> Record:
    """It accepts if the number of 2s is a multiple of the modulus."""
    rows = [[q, q % modulus + 1, q] for q in range(1, modulus + 1)]
    return {"vars": XS, "transitions": rows, "start": 1, "accepting": [1]}


@step
def regular_layered_graph(off: int) -> Records:
    yield from _model("regular", **_counter(21))
    reason = [f"{x}!=2" for x in XS[1 : 20 - off]] + ["x39==2"]
    yield lemma(reason, "x0==2")


@step
def cost_regular_bound(off: int) -> Records:
    random, automaton = Random(3), _counter(12)
    costs = [[random.randint(1, 30) for _ in row] for row in automaton["transitions"]]
    best = {1: 0}
    for _ in XS:
        arcs = [
            (so_far + cost, target)
            for q, so_far in best.items()
            for cost, target in zip(costs[q - 1][:2], automaton["transitions"][q - 1], strict=False)
        ]
        best = {target: total for total, target in sorted(arcs, reverse=True)}
    yield from _model("cost_regular", **automaton, costs=costs, result="z")
    yield lemma([f"{x}<=2" for x in XS], f"z>={best[1] + off}")


@step
def value_precede_chain(off: int) -> Records:
    yield from _model("value_precede", vars=XS, chain=list(range(60, 0, -2)))
    yield lemma([f"{x}<=0" for x in XS[1:30:2]], f"x39!={10 + 2 * off}")


@step
def seq_precede_chain_lower_bound(off: int) -> Records:
    yield from _model("seq_precede_chain", vars=XS)
    yield lemma([f"{x}<=0" for x in XS[1:30:2]] + ["x39>=25"], f"x20>={11 + off}")


@step
def global_cardinality_hall_set(off: int) -> Records:
    yield from _model(
        "global_cardinality", vars=XS, cover=[*range(20)], lows=[1] * 20, highs=[3] * 20
    )
    yield lemma([*_between(XS[:30], 0, 9), "x39>=0"], f"x39>={10 + off}")


@step
def global_cardinality_lower_bounds(off: int) -> Records:
    yield from _model(
        "global_cardinality", vars=XS, cover=[*range(20)], lows=YS[:20], highs=YS[:20], closed=True
    )
    yield lemma([f"{y}>=2" for y in YS[:10]] + [f"{x}>=10" for x in XS[20:]], f"x0<={9 - off}")


@step
def count_of_a_variable_value(off: int) -> Records:
    yield from _model("count", vars=XS, values=["y0"], op="==", rhs="z")
    reason = [f"{x}>={k}" for k, x in enumerate(XS)]
    yield lemma([*reason, "y0>=0 y0<=24"], f"z<={25 - off}")


@step
def count_among(off: int) -> Records:
    yield from _model("count", vars=XS, values=[2, 3, 4, 9], op="<=", rhs="z")
    yield lemma([*_between(XS[:39], 2, 4), "z<=39 x39>=2"], f"x39>={5 + off}")


@step
def nvalue_by_domains_that_do_not_meet(off: int) -> Records:
    yield from _model("nvalue", vars=XS, result="z")
    yield lemma([f"{x}>={k} {x}<={k + 3}" for k, x in enumerate(XS)], f"z>={10 + off}")


@step
def nvalue_by_a_matching(off: int) -> Records:
    yield from _model("nvalue", vars=XS, result="z")
    yield lemma(_between(XS[:30], 1, 12), f"z<={22 - off}")


@step
def all_different_except_hall_set(off: int) -> Records:
    yield from _model("all_different_except", vars=XS, values=[0])
    yield lemma([*_between(XS[:38], 1, 38), "x38>=0 x38<=9 x39>=1"], f"x39>={39 + off}")


@step
def bin_packing_load_of_the_last_bin(off: int) -> Records:
    random = Random(4)
    cuts = [[0, *sorted(random.sample(range(1, 100), 4)), 100] for _ in range(8)]
    weights = [b - a for own in cuts for a, b in pairwise(own)]
    random.shuffle(weights)
    yield from _model("bin_packing_load", loads=YS[:8], bins=XS, weights=weights)
    yield lemma([f"{y}<=100" for y in YS[:7]], f"y7>={100 + off}")


@step
def bin_packing_load_that_no_subset_makes(off: int) -> Records:
    weights = [100 + k % 5 for k in range(N)]
    yield from _model("bin_packing_load", loads=YS[:8], bins=XS, weights=weights)
    yield lemma(["y0>=521"], f"y0>={600 + off}")


@step
def bin_packing_of_more_items_than_fit(off: int) -> Records:
    """Three to a bin, though their weight would allow more."""
    yield from _model(
        "bin_packing_load", loads=YS[:14], bins=XS, weights=[26 + k % 4 for k in range(N)]
    )
    yield lemma([*[f"{y}<=100" for y in YS[:13]], *[f"{x}<=12" for x in XS[1:]]], f"x0>={13 + off}")


def _shelves(count: int, off: int) -> Records:
    """All but one fill a window, so the last starts to the right of it."""
    random, boxes, top = Random(5), [], 0
    for shelf in range(count // 3):
        height = 90 + shelf % 5 * 10
        cuts = [0, *sorted(random.sample(range(20, 380), 2)), 400]
        boxes += [(b - a, height) for a, b in pairwise(cuts)]
        top += height
    random.shuffle(boxes)
    widths, heights = [w for w, _ in boxes] + [30], [h for _, h in boxes] + [20]
    yield from _model("diffn", xs=XS[:count], ys=YS[:count], widths=widths, heights=heights)
    reason = [f"x{k}>=0 y{k}>=0 y{k}<={top - h}" for k, h in enumerate(heights)]
    reason += [f"x{k}<={400 - w}" for k, w in enumerate(widths[:-1])]
    yield lemma(reason, f"x{count - 1}>={400 + off}")


@step
def diffn_area_of_13(off: int) -> Records:
    return _shelves(13, off)


@step
def diffn_area_of_40(off: int) -> Records:
    return _shelves(N, off)


def _lex(kind: str, last: int) -> Records:
    yield from _model(kind, xs=XS, ys=YS)
    reason = [f"x{k}>={k} y{k}<={k}" for k in range(N) if k != 20]
    yield lemma([*reason, "x20>=5"], f"y20>={last}")


@step
def lex_less(off: int) -> Records:
    return _lex("lex_less", 6 + off)


@step
def lex_lesseq(off: int) -> Records:
    return _lex("lex_lesseq", 5 + off)


@step
def increasing(off: int) -> Records:
    yield from _model("increasing", vars=XS, strict=True)
    yield lemma(["x0>=3"], f"x39>={42 + off}")


@step
def arg_max(off: int) -> Records:
    yield from _model("arg_max", vars=XS, index="z")
    yield lemma([f"{x}<=9" for x in XS[:25]] + ["x30>=10"], f"z>={25 + off}")


@step
def arg_min(off: int) -> Records:
    yield from _model("arg_min", vars=XS, index="z")
    yield lemma([f"{x}>=10" for x in XS[25:]] + ["x3<=10"], f"z<={24 - off}")


@step
def minimum(off: int) -> Records:
    yield from _model("minimum", vars=XS, result="z")
    yield lemma([f"{x}>=8" for x in XS[1:]] + ["z<=7"], f"x0<={7 - off}")


def _row_of(kind: str, divided: bool) -> Records:
    """Each result is the next x, through 40 variables."""
    yield from integers([*XS, *YS], -(10**15), 10**15)
    for k in range(20 if divided else N - 1):
        yield con(f"c{k}", kind, x=XS[k], result=XS[k + 1], **({"y": YS[k]} if divided else {}))


@step
def absolute_values(off: int) -> Records:
    yield from _row_of("absolute", False)
    yield lemma(["x0>=-9 x0<=5"], f"x39<={9 - off}")


@step
def quotients(off: int) -> Records:
    yield from _row_of("quotient", True)
    reason = [f"x0>={10**13} x0<={10**14}", *_between(YS[:20], 2, 3)]
    yield lemma(reason, f"x20>={10**13 // 3**20 + off}")


@step
def remainders(off: int) -> Records:
    yield from _row_of("remainder", True)
    reason = [f"y{k}>=-50 y{k}<={1000 - k}" for k in range(20)]
    yield lemma([*reason, "x0>=0"], f"x20<={980 - off}")


def _optional(kind: str, lengths: list[int], end: int, **fields: object) -> Records:
    present = [f"on{k}" for k in range(N)]
    yield from ({"t": "var", "name": name, "bool": True} for name in present)
    yield from _model(kind, starts=XS, durations=lengths, present=present, **fields)
    inside = [f"{x}>=0 {x}<={end - p}" for x, p in zip(XS, lengths, strict=True)]
    yield lemma(inside + [f"{name}>=1" for name in present[2:]], "on0<=0")


@step
def optional_disjunctive_overload(off: int) -> Records:
    return _optional("optional_disjunctive", LENGTHS, sum(LENGTHS) - LENGTHS[1] - 1 + off)


@step
def optional_cumulative_overload(off: int) -> Records:
    return _optional("optional_cumulative", [5] * N, 64 + off, demands=[2] * N, capacity=6)


@step
def setup_disjunctive_overload(off: int) -> Records:
    setups = [
        [2 if i % 4 == j % 4 or j % 4 == (i + 1) % 4 else 7 for j in range(N)] for i in range(N)
    ]
    end = sum(LENGTHS) - LENGTHS[1] + 2 * (N - 2) - 1 + off
    return _optional("setup_disjunctive", LENGTHS, end, setups=setups)


@step
def offset_element_bound(off: int) -> Records:
    yield from _model("offset_element", index="y0", array=XS, result="z", first=1)
    yield lemma(["y0>=2", *(f"x{k}>={k + 4}" for k in range(1, N))], f"z>={5 + off}")


@step
def reified_circuit(off: int) -> Records:
    yield from _model("reified", lit="z>=1", constraint={"type": "circuit", "vars": XS})
    yield lemma([*_halves(), f"x19<={19 + off}"], "z<=0")


@step
def half_reified_hall_set(off: int) -> Records:
    inner = {"type": "all_different", "vars": XS}
    yield from _model("reified", lit="z>=1", constraint=inner, half=True)
    yield lemma([*_between(XS[1:], 1, N - 1), "x0>=1 z>=1"], f"x0>={N + off}")
