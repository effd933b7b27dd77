PYTHON ?= python3
ARGS ?=

BIN := .venv/$(if $(filter Windows_NT,$(OS)),Scripts,bin)
READY := .venv/.ready
EXPERIMENTS := table2 table4 table6 table8 figures paper solvers equal_time frontier stability thesis ablation

.PHONY: setup test lint quickstart data bench euro vienna meals reference $(EXPERIMENTS)

setup: $(READY)

$(READY): pyproject.toml constraints.txt
	test -d .venv || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet -c constraints.txt -e ".[cmaes,dask,dev,pyvrp,serve,slurm,tune]"
	touch $@

test: setup
	$(BIN)/python -m pytest -n auto --maxprocesses 8 $(ARGS)

lint: setup
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy

quickstart: setup
	$(BIN)/python run.py experiment=table4 seeds=2 budget.scale=0.05 out=outputs/quickstart $(ARGS)

data: setup
	$(BIN)/dvrp data fetch $(ARGS)

bench: setup
	$(BIN)/python -m pip install --quiet -c constraints.txt -e ".[bench]"
	$(BIN)/python -m benchmarks $(ARGS)

$(EXPERIMENTS): setup
	$(BIN)/python run.py experiment=$@ $(ARGS)

euro: setup
	$(BIN)/python run.py experiment=euro suite=euro $(ARGS)

meals: setup
	$(BIN)/python run.py experiment=meals suite=meals $(ARGS)

vienna: setup
	$(BIN)/python run.py experiment=vienna suite=vienna $(ARGS)

reference: setup
	$(BIN)/python run.py experiment=reference suite=kilby out=outputs/reference $(ARGS)
	$(BIN)/python run.py experiment=equal_time suite=kilby out=outputs/reference/equal_time
	$(BIN)/python run.py experiment=frontier suite=kilby out=outputs/reference/frontier
	$(BIN)/python run.py experiment=stability suite=kilby out=outputs/reference/stability
	$(BIN)/python run.py experiment=thesis suite=kilby out=outputs/reference/thesis
	$(BIN)/python run.py experiment=ablation suite=kilby out=outputs/reference/ablation
