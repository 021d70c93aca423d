PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.ready
RUN := $(BIN)/python -m lowloss.experiments
PYTEST := OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -n 2 --dist loadscope

# Kernels start as "python", so the environment has to come first.
export PATH := $(CURDIR)/$(BIN):$(PATH)

.PHONY: help setup reproduce study test lint lab figures site bench faults

help:  ## list the targets
	@sed -n 's/^\([a-z]*\):.*## \(.*\)/make \1\t\2/p' Makefile | expand -t 17

setup: $(READY)  ## create .venv from the pinned versions

$(READY): pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "lowloss needs Python 3.11 or later: try make PYTHON=python3.11")'
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --constraint constraints.txt --editable '.[notebooks,tables,site,dev]'
	@$(BIN)/python -m pip install --quiet --constraint constraints.txt --only-binary networkit,chszlablib --editable '.[peers]' \
		|| echo "The optional peers did not install here; the tests and benchmarks that use them will say so."
	@touch $@

reproduce: $(READY)  ## re-execute every notebook, redraw the figures, print each verdict
	$(RUN) reproduce $(ONLY)

study: $(READY)  ## the long runs, and every claim on five other seeds; resumes if stopped
	$(RUN) study $(ONLY)

test: $(READY)  ## unit, doctest and property tests, and every notebook under strict nbval
	$(RUN) compile
	$(PYTEST) --nbval --nbval-current-env notebooks tests lib

lint: $(READY)  ## ruff on all code, mypy on the source
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

lab: $(READY)  ## open the notebooks in JupyterLab; OPTIONS are passed to it
	$(BIN)/jupyter lab notebooks/00_tour.ipynb --notebook-dir . $(OPTIONS)

figures: $(READY)  ## redraw the figures from data/results
	$(RUN) figures

site: $(READY)  ## render the notebooks and the manual as one site, in site/
	$(RUN) site

bench: $(READY)  ## time the engine against its peers; wants an idle machine
	$(BIN)/python benchmarks/run.py

faults: $(READY)  ## seed faults in a copy of the library, and see that the tests catch each
	$(BIN)/python tools/seed_faults.py
