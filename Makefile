PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet -c constraints.txt
PRODUCT := .venv/.product
READY := .venv/.ready
# The tests start many processes, which may be forbidden to write bytecode themselves.
BYTECODE := $(BIN)/python -m compileall -q flows stages plugins
PYTEST := $(BIN)/python -m pytest --dist loadgroup --no-loadscope-reorder

.PHONY: setup demo test quick lint bench pins

setup: $(READY)

$(PRODUCT): pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(INSTALL) -e .
	touch $@

$(READY): $(PRODUCT)
	$(INSTALL) -e '.[dev,dask,bench]' -e plugins/example
	touch $@

demo: $(PRODUCT)
	$(BIN)/spudplan plan data/pads-60

test: $(READY)
	$(BYTECODE)
	$(PYTEST) -n 3

quick: $(READY)
	$(BYTECODE)
	$(PYTEST) -n 2 -m 'not slow'

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: $(READY)
	$(BIN)/python -m benchmarks $(ARGS)

pins: $(READY)
	$(BIN)/python -m pip freeze --exclude-editable | grep '==' > constraints.txt
