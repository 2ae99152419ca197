"""Pictures of failures, and the HTML page in a real browser."""

import json
import re
import subprocess
from html.parser import HTMLParser

import pytest
from support import CASES, check, con, lemma, machine, program, run, step, traced, var

from lcgcheck.checker.reports.pictures import lines_of, picture_of, svg_of
from lcgcheck.traces import load_instance

HOSTILE = "</title><script>document.body.textContent='run'</script><img src=x>&amp;"


def drawn(*records):
    picture = picture_of(check(*records).failures[0])
    assert svg_of(picture).startswith(b"<?xml")
    return [line.plain for line in lines_of(picture, 40)]


def test_a_machine_is_drawn_with_windows_and_the_conclusion():
    steps = machine("m", {"a": 3, "b": 2, "idle": 1}), lemma("b>=4", "a>=0 a<=1 b>=0", "m")
    assert drawn(var("a"), var("b"), var("idle"), *steps) == [
        "b       ............========",
        "                        ^ claimed: b>=4",
        "a       ============....",
        "        0                  5",
    ]


def test_a_resource_is_drawn_with_its_load():
    shared = con("r", "cumulative", starts=["a", 1], durations=[2, 2], demands=[2, 1], capacity=3)
    assert drawn(var("a"), shared, lemma(None, "a==0", "r")) == [
        "a x2     ========",
        "fixed x1     ========",
        "load/3   2===3===1===",
        "         0          3",
    ]


def test_all_different_is_drawn_as_a_table():
    steps = con("c", "all_different", vars=["x", "y"]), lemma("y!=3", "x>=1 x<=3 x!=2", "c")
    assert drawn(var("x"), var("y"), *steps) == ["   1 2 3", "y  . . X  claimed: y!=3", "x  X   ."]


@pytest.mark.parametrize(
    "name", ["beyond-64-bits", "large-hall-set", "large-time-point", "two-faults"]
)
def test_odd_failures_are_shown(name, tmp_path):
    ran = run(
        "check-trace", CASES / f"{name}.bad.jsonl", "--report", tmp_path / "r.html", "--audit"
    )
    assert (ran.returncode, ran.stderr) == (1, "")
    assert "<h2>Failures</h2>" in (tmp_path / "r.html").read_text()


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.attributes, self.text = [], set(), ""
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.attributes.update(name for name, _ in attributes)

    def handle_data(self, data):
        self.text += data


def test_the_page_in_a_browser(tmp_path):
    options = {"rules": [], "explain": {"detectable-precedences": "lifted-window"}}
    result, trace = traced(load_instance("jobshop:4x4:1"), **options)
    named = trace.replace(b'"detectable-precedences"', json.dumps(HOSTILE[:58]).encode())
    path, report = tmp_path / "<b>&.jsonl", tmp_path / "r.html"
    path.write_bytes(named)
    assert run("check-trace", path, "--report", report).returncode == 1
    browser = [
        program("chromium"),
        "--headless",
        "--no-sandbox",
        f"--user-data-dir={tmp_path}/profile",
    ]
    offline = ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND"]
    shown = subprocess.check_output(
        [*browser, *offline, "--dump-dom", report.as_uri()],
        text=True,
        stderr=subprocess.DEVNULL,
        timeout=120,
    )
    page = Page(shown)
    assert page.tags.count("svg") >= 2
    assert not {"script", "img", "b", "link"} & set(page.tags)
    assert not {"src", "href"} & page.attributes
    for text in (HOSTILE[:58], "<b>&.jsonl", "z3 confirms", f"makespan = {result.objective}"):
        assert text in page.text
    assert re.search(r'<h1 class="invalid">invalid</h1>', shown)


def test_a_page_for_a_model_with_no_tasks(tmp_path):
    check(var("x"), step("solution", values={"x": 7}), report=tmp_path / "r.html")
    assert "x=7" in Page((tmp_path / "r.html").read_text()).text
