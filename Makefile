PYTHON ?= python3
BIN := .venv/bin

.PHONY: serve test lint format wheel bench fuzz

serve: .venv/installed
	$(BIN)/urnmeta serve $(ARGS)

test: .venv/installed-dev
	$(BIN)/pytest -n auto --dist loadfile $(ARGS)

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

format: .venv/installed-dev
	$(BIN)/ruff check --fix .
	$(BIN)/ruff format .

wheel: .venv/installed-dev
	$(BIN)/python -m build --wheel

bench: .venv/installed-dev .venv/bioregistry/installed
	$(BIN)/python -m tests.benchmarks $(ARGS)

fuzz: .venv/installed-dev
	HYPOTHESIS_PROFILE=long $(BIN)/pytest -n auto -m hypothesis --ignore tests/web/site $(ARGS)

$(BIN)/pip:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable .
	touch $@

.venv/installed-dev: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable '.[dev]'
	touch $@ .venv/installed

# Apart from the rest, so that its dependencies cannot change ours.
.venv/bioregistry/installed: | $(BIN)/pip
	$(PYTHON) -m venv .venv/bioregistry
	.venv/bioregistry/bin/pip install --quiet 'bioregistry[web]'
	touch $@
