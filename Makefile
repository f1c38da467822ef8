PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
OUT ?= results
ARCHIVED := $(addprefix configs/,$(addsuffix .toml,\
	counts-16 counts-94 degree-41 areas-16 areas-94 strict-16 recurrences-small classics))

.PHONY: demo test lint bench results verify atlas

demo: $(VENV)/.installed
	$(BIN)/gdw theorem -2,-1,1,2

test: $(VENV)/.dev
	$(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist loadfile

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# ONLY="area cap" runs the rows whose names have one of these words.
bench: $(VENV)/.installed
	-$(BIN)/pip install --quiet --editable '.[bench]'
	$(BIN)/python -m benchmarks $(ONLY)

# Made afresh in another folder, so that a run that fails leaves the archive as it was.
results: $(VENV)/.installed
	rm -rf build/results
	$(BIN)/gdw batch $(ARCHIVED) --out build/results
	mkdir -p $(OUT)
	cp -R build/results/. $(OUT)

verify: $(VENV)/.installed
	$(BIN)/gdw verify $(OUT)

atlas: $(VENV)/.installed
	$(BIN)/gdw report $(OUT) --out atlas

$(VENV)/.installed: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet --disable-pip-version-check --editable .
	touch $@

$(VENV)/.dev: $(VENV)/.installed
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[dev]'
	touch $@
