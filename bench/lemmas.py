"""A trace of true lemmas that all differ, in equal shares on four kinds of constraint."""

from collections.abc import Callable
from random import Random

from large_steps import Record, Records, con, integers, lemma

_Maker = Callable[[], Record]


def mixed_lemmas(count: int, constraints: int, variables: int = 500) -> Records:
    random, pool = Random(0), [f"x{k}" for k in range(variables)]
    kinds = (_linear, _element, _cumulative, _all_different)
    made = [kinds[k % 4](f"c{k}", pool, random) for k in range(constraints)]
    yield from integers(pool)
    yield from (constraint for constraint, _ in made)
    seen: set[str] = set()
    while len(seen) < count:
        constraint, make = made[4 * random.randrange(constraints // 4) + len(seen) % 4]
        step = make() | {"by": [constraint["id"]], "rule": constraint["type"]}
        if repr(step) not in seen:
            seen.add(repr(step))
            yield step


def _linear(name: str, pool: list[str], random: Random) -> tuple[Record, _Maker]:
    names, rhs = random.sample(pool, random.randint(3, 12)), random.randint(0, 500)
    coefs = [random.choice((-1, 1)) * random.randint(1, 9) for _ in names]

    def make() -> Record:
        (x, c), *others = random.sample(list(zip(names, coefs, strict=True)), len(names))
        bounds = [(y, k, random.randint(-99, 99)) for y, k in others]
        room = rhs - sum(k * value for _, k, value in bounds)
        reason = [f"{y}{'>=' if k > 0 else '<='}{value}" for y, k, value in bounds]
        return lemma(reason, f"{x}<={room // c}" if c > 0 else f"{x}>={-(room // -c)}")

    return con(name, "linear", vars=names, coefs=coefs, op="<=", rhs=rhs), make


def _element(name: str, pool: list[str], random: Random) -> tuple[Record, _Maker]:
    index, result, *array = random.sample(pool, 2 + random.randint(4, 12))

    def make() -> Record:
        least = random.randint(-500, 500)
        reason = [
            f"{index}!={k}" if random.random() < 0.3 else f"{x}>={least + random.randint(0, 5)}"
            for k, x in enumerate(array)
        ]
        return lemma(reason, f"{result}>={least}")

    return con(name, "element", index=index, array=array, result=result), make


def _cumulative(name: str, pool: list[str], random: Random) -> tuple[Record, _Maker]:
    tasks = [(x, random.randint(2, 9), random.randint(1, 5)) for x in random.sample(pool, 20)]

    def make() -> Record:
        point, ((x, p, load), *others) = random.randint(0, 999), random.sample(tasks, len(tasks))
        reason = [f"{x}>={point + 1 - p}"]
        while load <= 12:
            y, length, demand = others.pop()
            reason, load = [*reason, f"{y}>={point + 1 - length} {y}<={point}"], load + demand
        return lemma(reason, f"{x}>={point + 1}")

    starts, durations, demands = zip(*tasks, strict=True)
    return con(
        name, "cumulative", starts=starts, durations=durations, demands=demands, capacity=12
    ), make


def _all_different(name: str, pool: list[str], random: Random) -> tuple[Record, _Maker]:
    names = random.sample(pool, 20)

    def make() -> Record:
        low, (x, *hall) = random.randint(0, 999), random.sample(names, random.randint(2, 8))
        reason = [f"{y}>={low} {y}<={low + len(hall) - 1}" for y in hall]
        return lemma([*reason, f"{x}>={low}"], f"{x}>={low + len(hall)}")

    return con(name, "all_different", vars=names), make
