"""The fuzzer runs a solver as its .msc file says, in any form that MiniZinc takes."""

import json

import pytest
from support import program

from lcgcheck.fuzz.flatzinc.library import configuration_of
from lcgcheck.traces import InputError

JSON = '"id": "org.own.own", "name": "Own", "version": "2", "mznlib": "../lib"'
DZN = 'id = "org.own.own"; name = "Own"; version = "2"; mznlib = "../lib";'


@pytest.fixture
def written(tmp_path, monkeypatch):
    """Save a configuration, one folder from its program and its library, and name it."""
    for folder in ("solvers", "bin", "lib"):
        (tmp_path / folder).mkdir()
    (tmp_path / "bin/own").touch(0o755)
    (tmp_path / "lib/redefinitions.mzn").write_text("predicate own_builtin(var int: x);")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MZN_SOLVER_PATH", str(tmp_path / "solvers"))

    def write(text):
        (tmp_path / "solvers/own.msc").write_text(text)
        return "solvers/own.msc"

    return write


@pytest.mark.parametrize("by_id", [False, True])
@pytest.mark.parametrize(
    ("text", "arguments"),
    [
        (f'{{{JSON}, "executable": "../bin/own", "stdFlags": ["-a" "-f"]}}', ["-a"]),
        (f'{{{JSON}, "executable": "../bin/own", "stdFlags": []}}', []),
        (f'{{{JSON}, "executable": ["../bin/own", "[a,]", "%b \\""]}}', ["[a,]", '%b "', "-a"]),
        (f'{DZN} executable = "../bin/own"; stdFlags = ["-f"];', []),
        (
            f'{DZN} executable = ["../bin/own", /* "no", */ "-x", "a\\tb"];\n'
            '% executable = ["old", "--old"];\n',
            ["-x", "a\tb", "-a"],
        ),
    ],
)
def test_what_minizinc_accepts_is_read(tmp_path, written, text, arguments, by_id):
    program("minizinc")
    path = written(text)
    configuration = configuration_of("org.own.own" if by_id else path)
    assert configuration.words == (str(tmp_path / "bin/own"), *arguments, "{fzn}")
    assert (configuration.title, configuration.library.declared) == ("Own 2", {"own_builtin"})


def test_a_library_beside_the_standard_one_is_found(written):
    program("minizinc")
    path = written(DZN.replace("../lib", "-Glinear") + 'executable = "../bin/own";')
    assert "int_times" in configuration_of(path).library.defined


def test_a_solver_that_reads_no_flatzinc_runs_through_minizinc(tmp_path, written):
    program("minizinc")
    path = written(f'{DZN} executable = "../bin/own"; supportsFzn = false; supportsNL = true;')
    assert configuration_of(path).words[:3] == ("minizinc", "--solver", str(tmp_path / path))


def test_a_link_on_the_path_is_not_followed(tmp_path, written, monkeypatch):
    program("minizinc")
    (tmp_path / "bin/link").symlink_to("own")
    monkeypatch.setenv("PATH", str(tmp_path / "bin"), prepend=":")
    path = written(f'{{{JSON}, "executable": "link"}}')
    assert configuration_of(path).words[0] == "link"


def test_without_minizinc_only_json_is_read(tmp_path, written, monkeypatch):
    monkeypatch.setenv("PATH", "")
    configuration = configuration_of(written(f'{{{JSON}, "executable": ["../bin/own", "-x"],}}'))
    assert configuration.words == (str(tmp_path / "bin/own"), "-x", "-a", "{fzn}")
    assert configuration.library.declared == {"own_builtin"}
    with pytest.raises(InputError, match=r"own\.msc, line 1: .* minizinc cannot be run"):
        configuration_of(written(DZN))


def test_a_library_alone_is_enough(written):
    assert configuration_of(written('{"mznlib": "../lib"}')).library.declared == {"own_builtin"}


def test_minizinc_says_why_it_refuses_a_file(written):
    program("minizinc")
    with pytest.raises(InputError, match=r"own\.msc.*MiniZinc says.*colour"):
        configuration_of(written(f'{DZN} colour = "red";'))


@pytest.mark.parametrize("content", [[], {"executable": 3}, {"inputType": 3}, {"extraInfo": 3}])
def test_other_json_is_bad_input(written, content):
    with pytest.raises(InputError, match="not the configuration of a solver"):
        configuration_of(written(json.dumps(content)))
