"""Steps on 60 tasks that a plain encoding leaves undecided, each with a twin that is just false.

Each function yields a model and one lemma, which is true with `off` 0, and false with 1.
"""

import json
from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise, permutations
from random import Random
from typing import Any

Record = dict[str, Any]
Records = Iterator[Record]
STEPS: dict[str, Callable[[int], Records]] = {}
N = 60
STARTS = [f"s{k}" for k in range(N)]
LENGTHS = [3 + k % 7 for k in range(N)]


def trace_of(records: Iterable[Record]) -> bytes:
    """A lemma with no `by` cites all the constraints."""
    lines = [{"t": "header", "format": "lcg-trace", "version": 1}, *records]
    ids = [record["id"] for record in lines if record["t"] == "con"]
    lines = [{"by": ids} | record if record["t"] == "lemma" else record for record in lines]
    lines.append({"t": "end", "status": "unknown"})
    return "".join(json.dumps(record, separators=(",", ":")) + "\n" for record in lines).encode()


def step(function: Callable[[int], Records]) -> Callable[[int], Records]:
    STEPS[function.__name__.replace("_", " ")] = function
    return function


def integers(names: Iterable[str], lb: int = -10_000, ub: int = 10_000) -> Records:
    return ({"t": "var", "name": name, "lb": lb, "ub": ub} for name in names)


def con(name: str, kind: str, **fields: object) -> Record:
    return {"t": "con", "id": name, "type": kind, **fields}


def lemma(reason: Iterable[str], lit: str | None = None) -> Record:
    return {"t": "lemma", "reason": " ".join(reason).split()} | ({"lit": lit} if lit else {})


def _resource(durations: object, demands: object, capacity: int) -> Record:
    if capacity == 1:
        return con("r", "disjunctive", starts=STARTS, durations=durations)
    return con(
        "r", "cumulative", starts=STARTS, durations=durations, demands=demands, capacity=capacity
    )


def _inside(lengths: list[int], end: int) -> list[str]:
    return [f"{s}>=0 {s}<={end - p}" for s, p in zip(STARTS, lengths, strict=False)]


@step
def hall_set_by_edges_to_one_variable(off: int) -> Records:
    yield from integers([*STARTS, "z"])
    yield con("d", "all_different", vars=STARTS)
    yield lemma([f"{s}-z>=1 {s}-z<={N - 1}" for s in STARTS[1:]] + ["s0-z>=1"], f"s0-z>={N + off}")


@step
def hall_set_by_edges_between_all(off: int) -> Records:
    yield from integers(STARTS)
    yield con("d", "all_different", vars=STARTS)
    yield lemma(f"{a}-{b}<={N - 2 + off}" for a, b in permutations(STARTS, 2))


@step
def hall_set_by_wide_holes_at_the_root(off: int) -> Records:
    values = [1000 * k for k in range(N - 1)]
    yield from ({"t": "var", "name": s, "values": values} for s in STARTS[1:])
    yield {"t": "var", "name": "s0", "values": [*values, 70_000, 80_000]}
    yield con("d", "all_different", vars=STARTS)
    yield lemma([], f"s0>={70_000 + off}")


@step
def overload_by_edges_between_all(off: int) -> Records:
    yield from integers(STARTS)
    yield _resource(LENGTHS, None, 1)
    pairs = permutations(zip(STARTS, LENGTHS, strict=True), 2)
    yield lemma(f"{a}-{b}<={sum(LENGTHS) - p - 1 + off}" for (a, p), (b, _) in pairs)


@step
def counting_tasks_that_fit_together(off: int) -> Records:
    """Two at a time, though their energy would allow more."""
    yield from integers(STARTS)
    yield _resource(LENGTHS, [4 + k % 2 for k in range(N)], 11)
    yield lemma(_inside(LENGTHS, (sum(LENGTHS) - 1) // 2 + off))


@step
def counting_tasks_that_fit_in_a_row(off: int) -> Records:
    yield from integers(STARTS)
    yield _resource([7] * N, [2] * N, 13)
    yield lemma(_inside([7] * N, 69 + off))


def _pieces(seed: int, length: int, height: int) -> tuple[list[int], list[int]]:
    """A rectangle, cut again and again straight across one of its larger pieces."""
    random, pieces = Random(seed), [(length, height)]
    while len(pieces) < N - 1:
        pieces.sort(key=lambda piece: piece[0] * piece[1] * random.random())
        p, q = pieces.pop()
        if q > 1 and (p == 1 or random.random() < 0.3):
            cut = random.randrange(1, q)
            pieces += [(p, cut), (p, q - cut)]
        elif p > 1:
            cut = random.randrange(1, p)
            pieces += [(cut, q), (p - cut, q)]
    random.shuffle(pieces)
    return [p for p, _ in pieces], [q for _, q in pieces]


def _tight_packing(
    lengths: list[int], demands: list[int], length: int, height: int, off: int
) -> Records:
    """They fill the window exactly, so one more task must wait until its end."""
    yield from integers(STARTS)
    yield _resource([*lengths, 5], [*demands, 1], height)
    yield lemma([*_inside(lengths, length), f"{STARTS[-1]}>=0"], f"{STARTS[-1]}>={length + off}")


@step
def tight_packing_of_a_cut_rectangle(off: int) -> Records:
    return _tight_packing(*_pieces(1, 100, 5), 100, 5, off)


@step
def tight_packing_in_lanes(off: int) -> Records:
    random, pieces = Random(1), []
    for demand, count in zip((2, 3, 3, 4, 5, 7), (9, 10, 10, 10, 10, 10), strict=True):
        cuts = [0, *sorted(random.sample(range(1, 600), count - 1)), 600]
        pieces += [(end - start, demand) for start, end in pairwise(cuts)]
    random.shuffle(pieces)
    return _tight_packing([p for p, _ in pieces], [q for _, q in pieces], 600, 24, off)


def _with_ends(off: int, demands: list[int], capacity: int, horizon: int) -> Records:
    yield from integers(f"{x}{k}" for x in "sde" for k in range(N))
    yield _resource([f"d{k}" for k in range(N)], demands, capacity)
    for k in range(N):
        yield con(
            f"end{k}", "linear", vars=[f"s{k}", f"d{k}", f"e{k}"], coefs=[1, 1, -1], op="==", rhs=0
        )
    yield lemma(f"s{k}>=0 d{k}>={p} e{k}<={horizon + off}" for k, p in enumerate(LENGTHS))


@step
def end_variables_on_a_machine(off: int) -> Records:
    return _with_ends(off, [], 1, sum(LENGTHS) - 1)


@step
def end_variables_on_a_cumulative(off: int) -> Records:
    return _with_ends(off, [2] * N, 8, (sum(LENGTHS) - 1) // 4)


@step
def a_time_point_by_end_variables(off: int) -> Records:
    *model, _ = _with_ends(0, [2] * N, 2 * N - 1, 0)
    yield from model
    yield lemma([f"s{k}<=5 e{k}>=6" for k in range(1, N)] + ["e0>=6"], f"s0>={6 + off}")


def _optional(off: int, capacity: int, scaled: str, horizon: int) -> Records:
    """A duration or a demand is a multiple of the task's presence."""
    sizes = [f"size{k}" for k in range(N)]
    yield from integers(STARTS + sizes)
    yield from ({"t": "var", "name": f"on{k}", "bool": True} for k in range(N))
    durations, demands = (sizes, [2] * N) if scaled == "duration" else (LENGTHS, sizes)
    yield _resource(durations, demands, capacity)
    for k, p in enumerate(LENGTHS):
        factor = p if scaled == "duration" else 2
        yield con(f"if{k}", "linear", vars=[sizes[k], f"on{k}"], coefs=[1, -factor], op="==", rhs=0)
    yield lemma(_inside(LENGTHS, horizon + off) + [f"on{k}>=1" for k in range(1, N)], "on0<=0")


@step
def optional_tasks_on_a_machine(off: int) -> Records:
    return _optional(off, 1, "duration", sum(LENGTHS) - 1)


@step
def optional_tasks_on_a_cumulative(off: int) -> Records:
    return _optional(off, 8, "duration", (sum(LENGTHS) - 1) // 4)


@step
def optional_demands_on_a_cumulative(off: int) -> Records:
    return _optional(off, 8, "demand", (sum(LENGTHS) - 1) // 4)
