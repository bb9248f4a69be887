# docs/development.md describes each target.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
CYTHON_FILES := $(shell find src/jsspmo/_core -name "*.pyx" -o -name "*.pxd")
CORE_FILES := $(CYTHON_FILES) $(wildcard src/jsspmo/_core/*/*.h)
# Packages are installed uncompiled, so the few modules that get imported must be cached then.
unexport PYTHONDONTWRITEBYTECODE
DEV := $(VENV)/.built
# For tools that call other tools by name.
WITH_TOOLS := PATH="$(abspath $(BIN)):$$PATH"
# The timeout turns a search that never ends into a failure with a traceback.
PYTEST := -m pytest --numprocesses auto --maxprocesses 4 --dist worksteal --timeout 300

.PHONY: demo install-dev test lint dist bench speed-gate quality-gate baseline sanitize oldest \
	windows arm clean

demo: $(VENV)/.installed
	@echo "== Solving ft10 for 10 seconds."
	$(BIN)/jsspmo solve ft10 --seed 1
	@echo "== To use python and jsspmo from here on: . $(BIN)/activate"

install-dev: $(DEV)

test: $(DEV)
	$(BIN)/python $(PYTEST) $(ARGS)

lint: $(DEV)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(WITH_TOOLS) cython-lint $(CYTHON_FILES)
	$(BIN)/lint-imports --no-cache --no-logo
	$(BIN)/mypy
	$(BIN)/zizmor --offline --quiet .github

# `build` makes the source distribution, and then the wheel from that.
dist: $(DEV)
	@echo "== Building the source distribution, and compiling a wheel from it."
	rm -rf dist
	$(BIN)/python -m build --quiet --no-isolation
ifeq ($(shell uname),Linux)
	$(WITH_TOOLS) auditwheel repair --wheel-dir dist dist/*-linux_*.whl
	rm dist/*-linux_*.whl
endif

bench: $(DEV)
	$(BIN)/python -m pytest bench $(ARGS)

speed-gate: $(DEV)
	$(BIN)/python -m bench.gates.speed $(ARGS)

quality-gate: $(DEV)
	$(BIN)/python -m bench.gates.quality $(ARGS)

baseline: $(DEV)
	$(BIN)/python -m bench.gates.quality --record

# For GCC on Linux. Python never frees all it holds, so bench/test_limits.py looks for leaks.
sanitize: $(DEV)
	@echo "== Compiling the core with sanitizers."
	rm -rf build/sanitize/lib
	JSSPMO_SANITIZE=1 $(BIN)/python setup.py --quiet build \
		--build-base build/sanitize --build-lib build/sanitize/lib
	PYTHONPATH="$(abspath build/sanitize/lib)" PYTHONMALLOC=malloc \
		LD_PRELOAD="$$(gcc -print-file-name=libasan.so) $$(gcc -print-file-name=libstdc++.so.6)" \
		ASAN_OPTIONS=detect_leaks=0:abort_on_error=1 UBSAN_OPTIONS=print_stacktrace=1 \
		$(BIN)/python $(PYTEST) --capture=sys $(or $(ARGS),tests/core tests/solvers)

oldest:
	@echo "== Installing the oldest dependencies into build/oldest, and compiling. This takes minutes."
	$(PYTHON) -m venv --clear build/oldest
	$(PYTHON) .ci/oldest_versions.py > build/oldest/requirements.txt
	build/oldest/bin/python -m pip install --quiet wheel -r build/oldest/requirements.txt
	rm -rf build/cython build/lib.* build/temp.*
	build/oldest/bin/python -m pip install --quiet --no-build-isolation --no-deps .
	rm -rf build/cython build/lib.* build/temp.*
	build/oldest/bin/python $(PYTEST) $(ARGS)

windows arm: $(DEV)
	$(WITH_TOOLS) .ci/$@ $(ARGS)

clean:
	rm -rf $(VENV) build dist src/*.egg-info $(shell find src/jsspmo/_core -name "*.so")

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: pyproject.toml setup.py $(CORE_FILES) | $(BIN)/python
	@echo "== Installing jsspmo into $(VENV), and compiling its core. This takes a minute or two."
	$(BIN)/python -m pip install --editable ".[report]"
	touch $@

$(VENV)/.installed-dev: pyproject.toml setup.py | $(BIN)/python
	@echo "== Installing the tools for tests into $(VENV), and compiling. This takes a few minutes."
	$(BIN)/python -m pip install --no-compile --editable ".[dev]"
	touch $@ $(VENV)/.installed $(DEV)

$(DEV): $(CORE_FILES) | $(VENV)/.installed-dev
	[ -z "$$(find $^ -newer $@)" ] || $(BIN)/python setup.py --quiet build_ext --inplace
	touch $@ $(VENV)/.installed
