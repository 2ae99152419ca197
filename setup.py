"""Compile the hot modules with mypyc when a wheel is built and a C compiler works.

In any other case the same source is installed to run interpreted. An editable install always is,
so that edits are live. LCGCHECK_INTERPRETED=1 asks for an interpreted wheel, and MYPYC_OPT_LEVEL=0
for one that builds sooner and runs slower.

In the modules of GROUPS:

- `i64` wraps round silently when compiled, and not when interpreted. The solver checks ranges as it
  loads a model. The checker uses no `i64`.
- Write `self.v = append(self.v, x)` for a `vec`, and keep no second name for one that may grow.
- Mark attributes `Final` where they are, and prefer a subclass to a `Callable`. Both are faster.
- A generator expression that is stored or passed on becomes a whole list.
- Compiled callers do not see monkeypatching, and Ctrl-C arrives only in interpreted code.
- An attribute that a method has set to `None` stays `None` for mypyc to the end of that method,
  whatever it calls. Read it through another method.
- A product with a negative factor allocates, and so does a large default of `dict.get`.
"""

import contextlib
import os
import runpy
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from functools import partial
from pathlib import Path

import setuptools
from setuptools import Extension

ROOT = Path(__file__).resolve().parent
PACKAGES = ("traces", "models", "console", "solver", "checker", "fuzz")
# Each group becomes one library, within which calls are direct.
GROUPS = {
    "traces": ["steps.py", "logs/literals.py", "logs/reader.py", "logs/statements.py"],
    "solver": [
        "engine/*.py",
        "linear/*.py",
        "disjunctive/*.py",
        "cumulative/*.py",
        "alldifferent/*.py",
        "arithmetic/*.py",
        "circuit/*.py",
        "lookups/*.py",
        "decomposed/enclosed.py",
    ],
    "checker": [
        "findings.py",
        "kernel/*.py",
        "logs/analyses.py",
        "logs/easy_lines.py",
        "logs/lines.py",
        "logs/needs.py",
        "logs/neighbours.py",
        "logs/omissions.py",
        "logs/premises.py",
        "logs/root.py",
        "constraints/*.py",
        "tactics/**/*.py",
    ],
}
# Ctrl-C arrives only in interpreted code, so that is what waits for z3.
NEVER_COMPILED = ("__init__.py", "post.py", "smt.py", "query.py")
OPT_LEVEL = os.environ.get("MYPYC_OPT_LEVEL", "3")
ON_ALL_CORES = "-flto=auto"  # a group is one C file, which only the linker can share out
MYPY_FLAGS = [
    "--config-file=",
    "--follow-imports=silent",
    "--ignore-missing-imports",
]


def compiler_works(scratch: Path, *flags: str) -> bool:
    """Whether there is a C compiler, and it finds Python's headers and takes these flags."""
    compiler = os.environ.get("CC") or sysconfig.get_config_var("CC")
    if not compiler:
        return False
    (scratch / "probe.c").write_text("#include <Python.h>\n")
    command = [*shlex.split(compiler), "-I", sysconfig.get_path("include"), *flags, "probe.c"]
    try:
        return subprocess.run(command, cwd=scratch, capture_output=True).returncode == 0
    except OSError:
        return False


def extensions(scratch: Path) -> list[Extension]:
    """mypyc names a module by its path, so it is given a copy laid out as it will be installed."""
    from mypyc.build import mypycify

    for package in PACKAGES:
        shutil.copytree(ROOT / package, scratch / "lcgcheck" / package)
    shutil.copy(ROOT / "top" / "__init__.py", scratch / "lcgcheck")
    modules: list[Extension] = []
    with contextlib.chdir(scratch):
        for package, patterns in GROUPS.items():
            folder = Path("lcgcheck", package)
            paths = sorted(path for pattern in patterns for path in folder.glob(pattern))
            modules += mypycify(
                MYPY_FLAGS + [str(path) for path in paths if path.name not in NEVER_COMPILED],
                opt_level=OPT_LEVEL,
                debug_level="0",
                group_name=f"lcgcheck.{package}._native",
                target_dir=str(scratch / f"{package}-c"),
            )
    shared = OPT_LEVEL != "0" and compiler_works(scratch, "-shared", ON_ALL_CORES)
    for module in modules if sys.platform != "win32" else []:
        # Or no call within a shared library is inlined.
        module.extra_compile_args = [
            *module.extra_compile_args,
            "-fno-semantic-interposition",
            "-Wno-error",
        ]
        if shared and module.name.endswith("__mypyc"):
            module.extra_compile_args += [ON_ALL_CORES]
            module.extra_link_args = module.extra_compile_args
    return modules


def main() -> None:
    """Each folder of PACKAGES is installed under `lcgcheck`, with all the folders in it.

    `top` has the files of `lcgcheck` itself.
    """
    folders = [path for top in PACKAGES for path in (ROOT / top).glob("**/__init__.py")]
    names = [".".join(path.parent.relative_to(ROOT).parts) for path in folders]
    setup = partial(
        setuptools.setup,
        version=runpy.run_path(str(ROOT / "top" / "__init__.py"))["__version__"],
        packages=["lcgcheck", *(f"lcgcheck.{x}" for x in (*sorted(names), "traces.examples"))],
        package_dir={"lcgcheck": "top"} | {f"lcgcheck.{top}": top for top in PACKAGES},
    )
    if "bdist_wheel" not in sys.argv:
        setup()
        return
    # A build folder that is used twice can serve stale modules.
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        compiled = os.environ.get("LCGCHECK_INTERPRETED") != "1" and compiler_works(scratch, "-c")
        if not compiled:
            print("lcgcheck: not compiling, so it will run interpreted", file=sys.stderr)
        setup(
            ext_modules=extensions(scratch) if compiled else [],
            options={"build": {"build_base": str(scratch / "build"), "parallel": len(GROUPS)}},
        )


if __name__ == "__main__":
    main()
