PYTHON ?= python3
PORT ?= 8000
BIN := .venv/bin
# Several processes start at once, and without cached bytecode each would compile everything anew.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run test quick test-postgres check bench setup corpus screenshots

run: .venv/.requirements
	$(BIN)/nwrweb serve $(if $(STATION),--station "$(STATION)" --contact "$(CONTACT)",--demo) --port $(PORT)

setup: .venv/.requirements-dev

# Four at once even on two cores, since many tests wait on real servers and real-time audio.
test: setup
	$(BIN)/pytest --numprocesses=4 --dist=loadfile --no-loadscope-reorder $(ARGS)

quick: setup
	$(BIN)/pytest --numprocesses=2 --dist=loadfile -m "not slow" $(ARGS)

test-postgres: setup
	NWRWEB_TEST_POSTGRES=1 $(BIN)/pytest -m postgres $(ARGS)

check: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/.requirements-bench
	$(BIN)/python -m benchmarks $(ARGS)

corpus: | $(BIN)/python
	$(BIN)/python scripts/fetch_corpus.py

screenshots: setup
	$(BIN)/python -m scripts.screenshots

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "nwrweb needs Python 3.11 or later: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/.%: %.txt pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --requirement $< --editable .
	@$(BIN)/python -m compileall -q nwrweb broadcast formatter
	@touch $@
