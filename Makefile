# Each target builds the environment that it needs, in .venv.
PYTHON ?= python3
BIN := .venv/bin

.PHONY: report test reports docs

report: .venv/installed
	$(BIN)/fourfold report validation/study/study.yaml --out out

test: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/pytest -n auto --dist worksteal

# Remakes every generated file that the repository holds.
reports: .venv/installed-dev
	$(BIN)/python -m fourfold.qualify
	$(BIN)/python reports/make.py

# The manual as a site that needs no network. Open build/manual/index.html.
docs: .venv/installed-dev
	$(BIN)/python -m sphinx -W -q -c docs . build/manual

$(BIN)/pip:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable .
	touch $@

.venv/installed-dev: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable '.[dev]'
	touch $@ .venv/installed
