"""The public benchmark files, against their known optima."""

import csv
import io

import pytest
from support import traced

from lcgcheck.checker import check_trace
from lcgcheck.solver import Options, solve
from lcgcheck.traces import load_instance

PROVED = [
    *(f"jobshop/{name}" for name in ("ft06", "la01", "la05", "la16", "orb07")),
    *(f"openshop/{name}" for name in ("ta5x5_1os.txt", "gp06-01.txt", "j4-per0-0.txt")),
    "openshop/GP03-01.osp",
    "timelags/la16_0_1",
    *(f"rcpsp/{name}" for name in ("j301_1.sm", "j309_1.sm", "pat101.rcp", "Bl2001.dzn")),
]


@pytest.fixture
def optima(instances):
    with (instances / "optima.csv").open() as table:
        return {row["file"]: row for row in csv.DictReader(table)}


@pytest.mark.parametrize("name", PROVED)
def test_the_optimum_is_reached_with_a_valid_trace(instances, optima, name):
    model = load_instance(instances / name)
    result, trace = traced(model, trace_level="proof" if "la1" in name else "full")
    assert (result.status, result.objective) == ("optimal", int(optima[name]["upper"]))
    assert check_trace(io.BytesIO(trace), model=model).verdict == "valid"


def test_no_result_contradicts_the_table(instances, optima):
    for name, row in optima.items():
        model = load_instance(instances / name, problem=row["problem"].rpartition("-")[2])
        result = solve(model, Options(conflict_limit=50))
        assert result.status != "infeasible"
        if row["upper"]:
            assert result.bound <= int(row["upper"])
            assert result.objective is None or result.objective >= int(row["lower"])
