"""Schedules as pictures."""

import json
import os
from xml.etree import ElementTree

import pytest
from support import encode, machine, run, var

from lcgcheck.console.charts.chart import Bar, Chart, Lane
from lcgcheck.console.charts.svg import to_svg
from lcgcheck.console.charts.terminal import to_lines

SVG = "{http://www.w3.org/2000/svg}"
BARS = [Bar("x", "x", 0, -4, 0), Bar("long", "long", 1, 2, 3), Bar("z", "z", 2, 3, 3)]


def test_the_terminal_chart_is_to_scale():
    lines = to_lines(Chart("", [Lane("m", BARS), Lane("idle", [])]), 40)
    assert [line.plain for line in lines] == [
        "m       x===============........####",
        "idle    ............................",
        "        -4                         3",
    ]


def test_a_large_chart_stays_compact():
    lanes = [Lane(f"m{k}", [Bar("x", "x", 0, k, 10**12)]) for k in range(50)]
    lines = [line.plain for line in to_lines(Chart("", lanes), 60)]
    assert (len(lines), max(map(len, lines)), lines[-1].strip()) == (22, 60, "and 30 more rows")


def test_text_stays_text_in_a_picture():
    root = ElementTree.fromstring(to_svg(Chart("<script>&\x01", [Lane("<b>", BARS)])))
    assert root.find(f"{SVG}title").text == "<script>&\\x01"
    assert {element.tag.removeprefix(SVG) for element in root.iter()} == {
        *("svg", "title", "rect", "text", "line", "g")
    }


@pytest.mark.parametrize("instance", ["jobshop:3x4:1", "openshop:3x4:1"])
def test_the_picture_shows_each_operation_once_at_its_time(tmp_path, instance):
    solved = run("solve", instance, "--gantt", "a.svg", "--json", cwd=tmp_path)
    values = json.loads(solved.stdout)["values"]
    bars = ElementTree.parse(tmp_path / "a.svg").findall(f"{SVG}g")
    words = [bar.find(f"{SVG}title").text.split() for bar in bars]
    assert len(bars) == 12
    assert {w[0]: int(w[3]) for w in words} | {"makespan": max(int(w[5]) for w in words)} == values
    shapes = [bar.find(f"{SVG}rect") for bar in bars]
    scales = [
        float(shape.get("width")) / (int(w[5]) - int(w[3]))
        for shape, w in zip(shapes, words, strict=True)
    ]
    assert scales == pytest.approx([scales[0]] * 12, rel=0.01)
    assert (len({s.get("y") for s in shapes}), len({s.get("fill") for s in shapes})) == (4, 3)


def test_a_projects_tasks_are_packed_into_lanes(tmp_path):
    run("solve", "project:12:1", "--gantt", "a.svg", cwd=tmp_path)
    lanes = {}
    for bar in ElementTree.parse(tmp_path / "a.svg").findall(f"{SVG}g"):
        words = bar.find(f"{SVG}title").text.split()
        times = range(int(words[3]), int(words[5]))
        lanes.setdefault(bar.find(f"{SVG}rect").get("y"), []).append(times)
    assert sum(map(len, lanes.values())) == 12 > len(lanes)
    assert all(sum(map(len, lane)) == len(set().union(*lane)) for lane in lanes.values())


def test_the_summary_draws_the_machines():
    lines = run("solve", "openshop:3x4:1").stdout.splitlines()
    assert [line.split()[0] for line in lines[-5:]] == ["m0", "m1", "m2", "m3", "0"]


@pytest.mark.parametrize(
    ("arguments", "code", "message"),
    [
        (["--gantt", "old.png"], 2, "must end in .svg"),
        (["--gantt", "no/such.svg"], 2, "cannot be written"),
        (["--gantt", "old.svg", "--trace", "old.svg"], 2, "the same file"),
        (["plain", "--gantt", "new.svg"], 2, "for --gantt to draw"),
        (["full", "--gantt", "old.svg"], 0, "there is no schedule"),
    ],
)
def test_no_picture_is_no_loss(tmp_path, arguments, code, message):
    (tmp_path / "plain").write_bytes(encode(var("x")))
    (tmp_path / "full").write_bytes(
        encode(var("x", 0, 0), var("y", 0, 0), machine("m", {"x": 1, "y": 1}))
    )
    (tmp_path / "old.svg").write_text("old")
    process = run("solve", *arguments, cwd=tmp_path)
    assert (process.returncode, message in process.stderr) == (code, True)
    assert sorted(os.listdir(tmp_path)) == ["full", "old.svg", "plain"]
    assert (tmp_path / "old.svg").read_text() == "old"
