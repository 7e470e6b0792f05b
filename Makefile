PYTHON ?= python3
VENV ?= .venv
ifeq ($(OS),Windows_NT)
BIN := $(VENV)/Scripts
else
BIN := $(VENV)/bin
endif

.PHONY: demo test lint installed benchmark sweep docs

demo: $(VENV)/.installed
	$(BIN)/qgen build examples/class-test.toml --roster examples/class.csv
	$(BIN)/qgen mark output/class-test examples/answers.csv

test: $(VENV)/.installed-dev
	$(BIN)/python -m pytest -n auto --dist loadgroup $(PYTEST_FLAGS)

lint: $(VENV)/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

installed:
	$(PYTHON) tools/installed.py

benchmark: $(VENV)/.installed-dev
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[dev,bench]'
	$(BIN)/python -m benchmarks

sweep: $(VENV)/.installed
	$(BIN)/python -m benchmarks.fair_marks --seed 0 $(SWEEP_FLAGS)

docs: $(VENV)/.installed
	$(BIN)/python -m tools.gallery
	$(BIN)/python -m tools.pages
	$(BIN)/python -m tools.example_class
	$(BIN)/qgen schema > docs/qgen.schema.json

$(VENV)/.installed: pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "qgen needs Python 3.11 or later. Name one, as in: make PYTHON=python3.12")'
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --disable-pip-version-check $(PIP_FLAGS) --editable .
	touch $@

$(VENV)/.installed-dev: $(VENV)/.installed
	$(BIN)/python -m pip install --quiet --disable-pip-version-check $(PIP_FLAGS) --editable '.[dev]'
	touch $@
