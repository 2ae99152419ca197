"""The papers' experiments, on generated instances. docs/experiments.md has the results."""

from typing import Final, NamedTuple


class Preset(NamedTuple):
    """`common` are flags for all the configurations."""

    description: str
    instances: tuple[str, ...]
    configurations: dict[str, str]
    common: str
    seeds: int = 3
    at: str = "objective"


def _generated(kind: str, count: int) -> tuple[str, ...]:
    return tuple(f"{kind}:{seed}" for seed in range(1, count + 1))


_DETECTABLE: Final = "--explain detectable-precedences="
_NOT_FIRST: Final = "--explain not-first-not-last="
_TEMPO: Final = "--explain edge-finding=edges"
_GRAPH: Final = "--rules transitivity,precedence-bounds"


def _backjumping(branching: str) -> Preset:
    return Preset(
        f"Vilím: backjumping, with the branching {branching}",
        _generated("jobshop:10x10", 40) + _generated("jobshop:11x11", 20),
        {name: f"--search {name}" for name in ("chronological", "backjumping")},
        f"--branching {branching} --rules edge-finding,not-first-not-last,detectable-precedences "
        "--explain detectable-precedences=window --conflict-limit 100000",
        seeds=1,
        at="end",
    )


PRESETS: Final = {
    "detectable-precedences": Preset(
        "van Vliet: three explanations, and the plain decomposition",
        _generated("jobshop:10x10", 6)
        + _generated("jobshop:12x12", 4)
        + _generated("jobshop:15x5", 3)
        + _generated("jobshop:15x10", 4),
        {name: _DETECTABLE + name for name in ("naive", "previously-scheduled", "last-cluster")}
        | {"decomposition": ""},
        "--rules none --branching smallest-start --conflict-limit 15000",
    ),
    "not-first-not-last": Preset(
        "El Bakri: three explanations, and the subset limit",
        _generated("jobshop:10x10", 10) + _generated("jobshop:12x12", 6),
        {name: _NOT_FIRST + name for name in ("naive", "window")}
        | {f"subset-{k}": f"{_NOT_FIRST}subset --subset-limit {k}" for k in (2, 3, 4, 5)},
        "--rules none --conflict-limit 30000",
        at="end",
    ),
    "detectable-precedences-on-bounds": Preset(
        "van Vliet: three explanations, on machines that have no edges",
        _generated("jobshop:8x8", 8)
        + _generated("jobshop:10x5", 4)
        + _generated("jobshop:10x10", 4),
        {name: _DETECTABLE + name for name in ("naive", "previously-scheduled", "last-cluster")},
        "--no-edges --rules none --branching smallest-start --conflict-limit 5000",
        seeds=1,
    ),
    "not-first-not-last-on-bounds": Preset(
        "El Bakri: three explanations, on machines that have no edges",
        _generated("jobshop:10x10", 10) + _generated("jobshop:15x8", 10),
        {name: _NOT_FIRST + name for name in ("naive", "window")}
        | {f"subset-{k}": f"{_NOT_FIRST}subset --subset-limit {k}" for k in (3, 4)},
        "--no-edges --rules none --conflict-limit 5000",
        seeds=1,
    ),
    "backjumping-first": _backjumping("first-on-tightest"),
    "backjumping-pair": _backjumping("longest-pair"),
    "tempo": Preset(
        "Hebrard: Tempo, and Tempo without each of three parts",
        _generated("jobshop:12x12", 6)
        + _generated("jobshop:15x8", 6)
        + _generated("openshop:8x8", 6),
        {
            "tempo": f"{_GRAPH} {_TEMPO}",
            "no-precedence-graph": f"--rules none {_TEMPO}",
            "no-edge-finding": _GRAPH,
            "no-weakening": f"{_GRAPH} {_TEMPO} --no-weakening",
        },
        "--decay 0.99 --forget 0.7 --forget-by activity --time-limit 10",
        seeds=2,
        at="end",
    ),
    "factorisation": Preset(
        "Le Bozec-Chiffolleau and Prud'homme: factors, on their four problems",
        ("golomb:20", "latin:50", "langford:39", "resource:400:1"),
        {mode: f"--factorise {mode}" for mode in ("off", "call", "branch")},
        "--conflict-limit 1000",
        seeds=2,
        at="end",
    ),
}
