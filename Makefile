PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test lint bench picture gallery

run: .venv/app-installed
	$(BIN)/sampling-lab $(FLAGS)

test: .venv/dev-installed
	$(BIN)/python -m tools.chromium
	$(BIN)/python -m pytest -n 2 --dist worksteal

lint: .venv/dev-installed node_modules/.installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache --no-logo
	npx --no-install biome ci --error-on-warnings .
	npx --no-install tsc --project jsconfig.json

bench: .venv/dev-installed
	$(BIN)/python -m tools.chromium
	$(BIN)/python -m benchmarks

picture: .venv/dev-installed
	$(BIN)/python -m tools.chromium
	$(BIN)/python -m tools.picture
	$(BIN)/python -m tools.animation
	$(BIN)/python -m tools.tutorial

gallery: .venv/dev-installed
	$(BIN)/python -m tools.chromium
	$(BIN)/python -m tools.gallery $(ONLY)

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or newer is needed. Name one, as in: make run PYTHON=python3.12")'
	$(PYTHON) -m venv .venv

.venv/app-installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/dev-installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	touch $@ .venv/app-installed

node_modules/.installed: package.json
	npm install --no-package-lock --no-audit --no-fund
	touch $@
