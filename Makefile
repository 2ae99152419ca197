PYTHON ?= python3
NIGHTLY_SECONDS ?= 3600
BOUNDARY_STEPS ?= 1000000
DEBIAN ?= trixie
PUMPKIN ?= 0.5.0
HUUB ?= 100.1.0
BIN := .venv/bin
PYTEST := $(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist worksteal
BOTH_WAYS := $(patsubst %,tests/test_%.py,checker factors globals kernel papers plugins rules searches solver)
PACKAGES := traces models console solver checker fuzz
SOURCES := pyproject.toml setup.py $(shell find top $(PACKAGES) -type f ! -name '*.pyc')
# The checkout, laid out as it is installed. On the path, it runs the source as it stands.
SOURCE_VIEW := $(CURDIR)/build/source

.PHONY: demo test test-source test-compiled test-install test-lowest test-minizinc lint schema bench peers site nightly clean

demo: .venv/installed
	@mkdir -p build
	@printf '\n== A sound solver: the checker confirms the optimum ==\n\n'
	$(BIN)/solve --trace build/sound.jsonl
	$(BIN)/check-trace build/sound.jsonl
	@printf '\n== One explanation lifted too far: the checker refuses it, and exits with 1 ==\n\n'
	$(BIN)/solve --explain detectable-precedences=lifted-window --trace build/unsound.jsonl
	$(BIN)/check-trace build/unsound.jsonl; test $$? -eq 1

# Machine integers overflow only when compiled, so what is compiled is also tested interpreted.
test: test-compiled
	$(MAKE) test-source ARGS="$(BOTH_WAYS)"

test-compiled: .venv/installed .venv/extra-dev
	$(PYTEST) $(ARGS)

test-source: .venv/extra-dev build/source
	PYTHONPATH="$(SOURCE_VIEW)" $(PYTEST) $(ARGS)

test-install: .venv/extra-dev
	bash tests/install.sh $(BIN)/python

test-lowest:
	bash tests/lowest.sh $(PYTHON) $(ARGS)

# The tests that run MiniZinc, under that of one release of Debian.
test-minizinc: .venv/installed .venv/extra-dev build/minizinc-$(DEBIAN)
	PATH="$(CURDIR)/build/minizinc-$(DEBIAN)/bin:$$PATH" $(PYTEST) tests/test_minizinc*.py $(ARGS)

lint: .venv/extra-dev build/source
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	MYPYPATH="$(SOURCE_VIEW)" $(BIN)/mypy --strict -p lcgcheck
	MYPYPATH="$(SOURCE_VIEW)" $(BIN)/mypy --strict setup.py bench peers docs/examples
	PYTHONPATH="$(SOURCE_VIEW)" $(BIN)/lint-imports --no-logo

schema: .venv/extra-dev build/source
	PYTHONPATH="$(SOURCE_VIEW)" $(BIN)/python -m lcgcheck.traces.schema > traces/trace.schema.json

bench: .venv/installed .venv/extra-bench
	$(BIN)/python bench/run.py $(ARGS)

site: .venv/extra-docs build/source
	NO_MKDOCS_2_WARNING=1 $(BIN)/mkdocs build --strict --site-dir build/site

# Other solvers to fuzz and to compare with. Only this needs cargo.
peers: .venv/installed .venv/extra-bench
	cargo install --locked --root build/peers pumpkin-solver --version $(PUMPKIN)
	cargo install --locked --root build/peers huub-cli --version $(HUUB)
	$(BIN)/python peers/configure.py build/peers --pumpkin $(PUMPKIN) --huub $(HUUB)

# Every part runs, whatever the first finds. SEED=N repeats a night, but for its database.
nightly: .venv/installed .venv/extra-dev
	@mkdir -p nightly
	@seed=$${SEED:-$$($(BIN)/python -c 'import secrets; print(secrets.randbits(32))')}; \
	echo "seed $$seed"; status=0; \
	$(BIN)/fuzz-solver --time $(NIGHTLY_SECONDS) --jobs 0 --seed $$seed --require-all-rules \
		--out nightly/findings --database nightly/database \
		--junit nightly/solver.xml --markdown nightly/summary.md $(ARGS) || status=1; \
	NIGHTLY_SECONDS=$(NIGHTLY_SECONDS) BOUNDARY_STEPS=$(BOUNDARY_STEPS) $(BIN)/pytest --quiet -m hypothesis \
		--hypothesis-profile nightly --hypothesis-seed $$seed --junit-xml nightly/checker.xml \
		|| { status=1; printf '\n**The property tests failed;** see checker.xml.\n' >> nightly/summary.md; }; \
	$(MAKE) test-lowest ARGS='--junit-xml nightly/lowest.xml' \
		|| { status=1; printf '\n**The lowest versions of the dependencies failed.**\n' >> nightly/summary.md; }; \
	exit $$status

clean:
	rm -rf .venv build dist *.egg-info

$(BIN)/python:
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --upgrade pip

.venv/installed: $(SOURCES) | $(BIN)/python
	@echo "Installing lcgcheck into .venv. Compiling it takes some minutes."
	$(BIN)/python -m pip install --quiet .
	@touch $@

# The dependencies and one extra, without building the package.
.venv/extra-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -c 'import sys, tomllib; p = tomllib.load(sys.stdin.buffer)["project"]; \
	print(*p["dependencies"], *p["optional-dependencies"]["$*"], sep="\n")' < $< > $@.txt
	$(BIN)/python -m pip install --quiet --requirement $@.txt
	@mv $@.txt $@

build/minizinc-%: .ci/minizinc
	.ci/minizinc $* $@ || { rm -rf $@; exit 1; }
	@touch $@

build/source: Makefile
	rm -rf $@
	mkdir -p $@/lcgcheck
	for file in top/*.py; do ln -s ../../../$$file $@/lcgcheck/; done
	for package in $(PACKAGES); do ln -s ../../../$$package $@/lcgcheck/; done
