"""Propagators that users write: tested directly, fuzzed, and run in the solver."""

import io
import json
import os
import re
import runpy
import subprocess
import sysconfig
from contextlib import suppress
from functools import partial

import pytest
from hypothesis import given, settings
from support import ROOT, flatzinc, program, run, traced

from lcgcheck.checker import check_trace
from lcgcheck.fuzz import Settings, check_propagator, fuzz
from lcgcheck.fuzz.strategies import hall_sets
from lcgcheck.solver import Options, constraint, propagator, solve
from lcgcheck.solver.engine.propagator import UntrueReasonError
from lcgcheck.traces import InputError, Model, load_instance
from lcgcheck.traces.records import Linear, Smt

EXAMPLES = ROOT / "docs" / "examples"
ENERGETIC, FAULTY, SPREAD = (
    EXAMPLES / f"{x}.py" for x in ("energetic", "energetic_faulty", "spread")
)


def defined(path, name):
    return runpy.run_path(str(path))[name]


@propagator("all_different", replaces=True)
def fixed_values(c, state):
    for i, x in enumerate(c.vars):
        if x.is_fixed:
            taken = state.factor([x == x.lb, x >= x.lb])
            for y in c.vars[:i] + c.vars[i + 1 :]:
                state.prune(y != x.lb, lambda taken=taken: [taken])


@constraint
def before(x: str, y: str, gap: int):
    return f"(<= (+ {x} {gap}) {y})"


def lazily(slip):
    def reason(c, state, x):
        return [x + c.gap >= state.weaken() - slip]

    @propagator(before, replaces=True, label="lazy")
    def push(c, state):
        state.prune(c.y + 5 >= c.x.lb + c.gap + 5, partial(reason, c, state, c.x + 5))
        state.prune(-c.x > c.gap - c.y.ub - 1, lambda: [-c.y + c.gap >= state.weaken()])

    return push


def on_before(**options):
    return lambda function: propagator(before, **options)(function)


def untrue(c, state):
    state.prune(c.y >= c.x.lb + c.gap, [c.x >= c.x.lb + 1])


def stale(c, state):
    bounds = [c.x.lb]
    state.prune(c.y >= c.x.lb + c.gap, lambda: [c.x >= bounds[0]])
    bounds[0] -= 1


def overwritten(c, state):
    c.seen = c.x >= c.x.lb
    state.prune(c.y >= c.x.lb + c.gap, lambda: [c.seen])


def swallowing(c, state):
    with suppress(BaseException):
        sound_half(c, state)


def sound_half(c, state):
    state.prune(c.y >= c.x.lb + c.gap, [c.x >= c.x.lb])


def lenient(c, state):
    state.prune(c.y >= c.x.lb + c.gap - 1, [c.x >= c.x.lb])


def test_the_examples_differ_by_one_bound():
    sound, faulty = (path.read_text().splitlines() for path in (ENERGETIC, FAULTY))
    assert len(sound) <= 60
    assert sum(a != b for a, b in zip(sound, faulty, strict=True)) == 1


@pytest.mark.parametrize(
    ("own", "strength"),
    [
        (defined(ENERGETIC, "energetic"), None),
        (defined(SPREAD, "keep_together"), "bounds"),
        (fixed_values, fixed_values),
        (lazily(0), "bounds"),
        (on_before()(swallowing), None),
    ],
)
def test_a_sound_propagator_passes(own, strength):
    report = check_propagator(own, examples=30, strength=strength)
    assert min(report.domains, report.prunings, report.conflicts, report.explanations) > 0


def test_a_wrong_bound_is_shown_on_the_smallest_case():
    with pytest.raises(AssertionError) as raised:
        check_propagator(defined(FAULTY, "energetic"))
    assert re.match("bad explanation: energetic, on [123] variables?", str(raised.value))
    assert all(word in str(raised.value) for word in ("domains", "witness", "repair"))


@pytest.mark.parametrize(
    ("own", "strength", "message"),
    [
        (on_before()(untrue), None, r"bad reason.*x>=.*not true.*test_propagators.py, line \d+"),
        (on_before()(stale), None, "bad explanation"),
        (on_before()(overwritten), None, "bad reason"),
        (lazily(1), None, "bad explanation"),
        (on_before()(lenient), None, "non-solution let through"),
        (on_before(partial=True, label="idle")(lambda c, state: None), None, "never pruned"),
        (on_before()(sound_half), "bounds", "too weak.*leaves x=.*bounds consistency"),
        (on_before()(sound_half), lazily(0), "too weak.*which lazy removes"),
        (fixed_values, "domain", "too weak.*domain consistency"),
    ],
)
def test_each_kind_of_mistake_is_reported(own, strength, message):
    with pytest.raises(AssertionError, match=re.compile(message, re.DOTALL)):
        check_propagator(own, examples=60, strength=strength)


@pytest.mark.parametrize(
    ("body", "error", "message"),
    [
        (lambda c, state: state.fail([1 // 0]), ZeroDivisionError, "smallest case"),
        (lambda c, state: c.starts, AttributeError, "it has x, y, gap"),
        (lambda c, state: state.fail([c.x.lb >= 0]), TypeError, "compare the variable itself"),
        (lambda c, state: state.fail([0 <= c.x <= 5]), TypeError, "as two literals"),
        (lambda c, state: state.fail([c.x <= c.y]), TypeError, "another variable"),
        (lambda c, state: True, TypeError, "returns nothing"),
        (lambda c, state: state.weaken(), ValueError, "only inside the lazy reason"),
    ],
)
def test_an_exception_comes_out_as_it_is(body, error, message):
    with pytest.raises(error, match=message):
        check_propagator(on_before(label="own", partial=True)(body), examples=20)


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        (["cumulativ"], {}, "one of these types"),
        (["cumulative"], {"fixed": ["sizes"]}, "the fields are starts"),
        (["cumulative"], {"label": 'a"b'}, "no label"),
    ],
)
def test_a_bad_declaration_is_refused(arguments, options, message):
    with pytest.raises(InputError, match=message):
        propagator(*arguments, **options)(sound_half)


@pytest.mark.parametrize("level", ["full", "proof"])
@settings(max_examples=40)
@given(hall_sets())
def test_holes_factors_and_lazy_reasons_in_place_of_our_rule(level, model):
    result, trace = traced(model, propagators=[fixed_values], trace_level=level)
    ours = solve(model)
    assert (result.status, result.objective) == (ours.status, ours.objective)
    verdict = check_trace(io.BytesIO(trace), model=model)
    assert verdict
    assert "all-different" not in verdict.rules


def chain():
    """A job shop whose precedences are the user's own."""
    declarations = []
    for d in load_instance("jobshop:5x5:1"):
        stated = before(*d.vars, -d.rhs) if isinstance(d, Linear) else None
        declarations.append(Smt(d.id, d.vars, stated["formula"]) if stated else d)
    return Model(declarations)


def test_a_weakened_reason_is_used_in_a_search():
    result, trace = traced(chain(), propagators=[lazily(0)], rules=[])
    assert result.objective == solve(load_instance("jobshop:5x5:1")).objective
    assert check_trace(io.BytesIO(trace))
    assert re.search(rb'"t":"explain".*"rule":"lazy"', trace)


def test_an_untrue_reason_stops_the_solver():
    with pytest.raises(UntrueReasonError, match="was not true"):
        solve(chain(), Options(propagators=[on_before(replaces=True)(untrue)]))


def test_a_propagator_that_is_only_defined_does_not_run():
    assert b"fixed-values" not in traced(load_instance("latin:4"))[1]


def test_energetic_proves_a_public_project(instances, tmp_path):
    instance, trace = instances / "rcpsp" / "j301_1.sm", tmp_path / "trace"
    said = json.loads(
        run("solve", instance, "--plugin", ENERGETIC, "--trace", trace, "--json").stdout
    )
    verdict = check_trace(trace, model=load_instance(instance))
    assert (said["status"], said["objective"], verdict.verdict) == ("optimal", 43, "valid")
    assert verdict.rules["energetic"].checked > 0


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("y.ub + c.most", "y.ub + c.least", 20, "AttributeError"),
        ("[y >= y.lb]", "[y > y.lb]", 21, "which was not true"),
        ("[y >= y.lb]", "lambda y=y: [y > y.lb]", 21, "which was not true"),
        ("most: int", "most", 8, "annotate the parameter most"),
    ],
)
def test_solve_names_the_users_own_line(tmp_path, old, new, line, cause):
    (tmp_path / "p.py").write_text(SPREAD.read_text().replace(old, new))
    text = "var 5..9: x; var 0..9: y; constraint spread([x,y],1); solve satisfy;"
    (tmp_path / "m.fzn").write_text(text)
    ran = run("solve", "m.fzn", "--plugin", "p.py", "--trace", "t", cwd=tmp_path)
    assert ran.returncode == 2
    assert re.search(f"p.py, line {line}: .*{cause}", ran.stderr)


def test_a_propagator_with_no_constraint_is_a_warning():
    assert "energetic is unused" in run("solve", "latin:3", "--plugin", ENERGETIC).stderr


def test_an_own_constraint_runs_under_minizinc(tmp_path):
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
    words = [program("minizinc"), "--solver", ROOT / "solver/minizinc/lcgcheck.msc"]
    words += [EXAMPLES / "spread.mzn", "--plugin", SPREAD, "--trace", "t", "--fzn", "m.fzn"]
    printed = subprocess.check_output(
        words, cwd=tmp_path, env=os.environ | {"PATH": path}, text=True
    )
    assert sum(map(int, re.findall("[0-9]+", printed))) == 26
    checked = run("check-trace", "t", "--model", "m.fzn", "--builtins", SPREAD, cwd=tmp_path)
    assert (checked.returncode, "keep-together" in checked.stdout) == (0, True)


def test_it_can_be_compared_with_its_absence(tmp_path):
    configs = ["--config", "without=--propagators none", "--config", "with="]
    words = ["project:8:1", "--plugin", ENERGETIC, *configs, "--seeds", 1, "--check", "--json"]
    ran = run("compare-explanations", *words, cwd=tmp_path)
    assert (ran.returncode, json.loads(ran.stdout)["status"]) == (0, "done")


@pytest.mark.parametrize(("path", "label"), [(ENERGETIC, "energetic"), (SPREAD, "keep-together")])
def test_the_fuzzer_passes_the_sound_examples(tmp_path, path, label):
    summary = fuzz(Settings(plugins=[str(path)], examples=30, seed=1, out=tmp_path))
    assert (summary.status, summary.never_fired) == ("clean", [])
    assert summary.explanations[label] > 0


def test_the_fuzzer_finds_the_faulty_example(tmp_path):
    summary = fuzz(Settings(plugins=[str(FAULTY)], first=True, seed=1, out=tmp_path))
    (finding,) = summary.findings
    assert (finding.cause, finding.variables <= 3) == ("bad explanation: energetic", True)


def test_a_variable_in_a_fixed_field_is_left_to_our_rules():
    model = flatzinc(
        "var 0..3: a; var 0..3: b; var 1..2: d;"
        "constraint fzn_cumulative([a,b],[d,2],[1,1],1); solve minimize a;"
    )
    assert b"energetic" not in traced(model, propagators=[defined(ENERGETIC, "energetic")])[1]


def test_a_replacement_that_lets_a_non_solution_through_is_an_error():
    with pytest.raises(InputError, match=r"lenient replaces .* breaks j\d"):
        solve(chain(), Options(propagators=[on_before(replaces=True)(lenient)]))
