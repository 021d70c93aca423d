# PYTHON=python3.13 chooses the interpreter of .venv, which make creates and fills by itself.
# Any other environment, such as VENV=$CONDA_PREFIX, must exist, and only `make setup` installs into it.
VENV ?= .venv
ifeq ($(strip $(VENV)),)
$(error VENV is empty: if it was $$CONDA_PREFIX, activate the environment first)
endif
MODULE := "$(VENV)/bin/python" -m
RUN := $(MODULE) lowloss.experiments
PYTEST := OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 $(MODULE) pytest -n 2
QUICK := lib tests/bundle tests/core tests/formats tests/paper
SET_UP := "$(or $(PYTHON),python3)" tools/set_up.py --venv "$(VENV)" $(if $(PYTHON),--python "$(PYTHON)")

# These would bring in code or settings from outside the environment.
unexport PYTHONPATH PYTHONHOME PYTHONOPTIMIZE PYTHONWARNINGS PYTEST_ADDOPTS PYTEST_PLUGINS JUPYTER_PATH

.PHONY: help setup installed reproduce study test check lint lab figures site bench faults

help:  ## list the targets
	@sed -n 's/^\([a-z]*\):.*## \(.*\)/make \1\t\2/p' Makefile | expand -t 17

setup:  ## create .venv from the pinned versions, or install them into VENV
	@$(SET_UP) --install

installed:
	@$(SET_UP)

reproduce: installed  ## re-execute every notebook, redraw the figures, print each verdict
	$(RUN) reproduce $(ONLY)

study: installed  ## the long runs, and every claim on five other seeds; resumes if stopped
	$(RUN) study $(ONLY)

test: installed  ## unit, doctest and property tests, and every notebook under strict nbval
	$(RUN) compile
	$(PYTEST) --nbval

check: lint  ## lint and the quick tests, for use while you work; TESTS adds folders or files
	$(RUN) compile
	$(PYTEST) $(QUICK) $(TESTS)

lint: installed  ## ruff on all code, mypy on the source, and the workflow against its schema
	$(MODULE) ruff check .
	$(MODULE) ruff format --check .
	$(MODULE) mypy
	$(MODULE) check_jsonschema --builtin-schema vendor.github-workflows .github/workflows/*.yml

lab: installed  ## open the notebooks in JupyterLab; OPTIONS are passed to it
	$(MODULE) jupyterlab notebooks/00_tour.ipynb --notebook-dir . $(OPTIONS)

figures: installed  ## redraw the figures from data/results
	$(RUN) figures

site: installed  ## render the notebooks and the manual as one site, in site/
	$(RUN) site

bench: installed  ## time the engine against its peers; wants an idle machine
	"$(VENV)/bin/python" benchmarks/run.py

faults: installed  ## seed faults in a copy of the library, and see that the tests catch each
	"$(VENV)/bin/python" tools/seed_faults.py
