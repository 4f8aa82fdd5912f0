PYTHON ?= python3
BIN := .venv/bin
PIP := -m pip install --quiet --disable-pip-version-check
PINNED := --constraint constraints.txt

# Each target installs only what it needs. A .venv that holds everything stays whole.
EVERYTHING := .venv/.ready
WANTS_EVERYTHING := $(filter test lint bench,$(MAKECMDGOALS))
WHOLE := $(if $(WANTS_EVERYTHING),$(EVERYTHING),$(wildcard $(EVERYTHING)))
TO_RUN := $(or $(WHOLE),.venv/.ready-run)
TO_TEST := $(or $(WHOLE),.venv/.ready-test)
TO_DOCUMENT := $(or $(WHOLE),.venv/.ready-docs)

# ARGS is a grid of its own, unless it only says how to run the default experiment.
# The shell splits it, because a note may hold spaces.
HOW_TO_RUN := seed|device|force|accept_old_code|checkpoint_seconds|note|tags|hydra
GRID = $(shell printf '%s\n' $(ARGS) | grep -Ev '^[+~]*($(HOW_TO_RUN))[=./]|^--(dry-run|json)$$')
EXPERIMENT ?= $(if $(GRID),,sensitivity)
DATASETS ?= wave,bike,housing,wine
GRADCOV = $(BIN)/gradcov -m $(if $(LAUNCHER),hydra/launcher=$(LAUNCHER))

GENERATED := sensitivity,gradient_ellipses,covariance_maps,noise_grid,relu_hessian
GENERATED := $(GENERATED),mlp_sizes,truncation,far_from_optimum
BEYOND := noise_floor,gradient_budget,whitening,estimators,federated
PUBLIC := table1,linear_training,mlp_training,preconditioning

PYTEST := -m pytest --numprocesses 2 --dist loadgroup
QUICK := tests/curvature/test_covariance.py tests/curvature/test_estimate_file.py
QUICK += tests/stages/test_train.py tests/data/test_file_forms.py
QUICK += tests/api/test_sweeps.py tests/release/test_stores.py
QUICK += tests/tracking/test_summary.py
QUICK += tests/sweep/test_identity.py::test_code_has_one_hash_in_every_python
QUICK += tests/tracking/test_sqlite.py::test_an_older_store_is_copied_before_it_is_migrated
TESTS ?= $(QUICK)

.PHONY: help install sweep paper ui quick test lint docs lowest newest bench

help:  ## this list
	@grep -E '^[a-z]+:.*##' Makefile | sed -E 's/:.*## /\t/; s/^/make /' | expand -t 15

install: $(TO_RUN)  ## create .venv with the tested versions

# Small models gain more from a second process than from a second thread, and the
# store is written meanwhile. Other sweeps run in one process, unless LAUNCHER is set.
TWO_PROCESSES := parallel hydra.launcher.n_jobs=2
sweep: LAUNCHER ?= $(if $(ARGS)$(filter-out sensitivity,$(EXPERIMENT)),,$(TWO_PROCESSES))
sweep: $(TO_RUN)  ## run a sweep: [EXPERIMENT=table1] [ARGS="dataset=wine,bike"] [LAUNCHER=parallel|slurm|slurm_gpu]
	@$(GRADCOV) $(if $(EXPERIMENT),experiment=$(EXPERIMENT)) $(ARGS)

paper: LAUNCHER ?= $(TWO_PROCESSES)
paper: $(TO_RUN)  ## run every experiment: [DATASETS=bike,housing,wine] [LAUNCHER=...]
	@status=0; \
	$(GRADCOV) experiment=$(PUBLIC) dataset=$(DATASETS) $(ARGS) || status=$$?; \
	[ $$status != 130 ] || exit 130; \
	$(GRADCOV) experiment=$(GENERATED),$(BEYOND) $(ARGS) && exit $$status

ui: $(TO_RUN)  ## browse the runs: [PORT=5000]
	@$(BIN)/gradcov ui $(if $(PORT),--port $(PORT))

quick: $(TO_TEST)  ## a part of the tests, in under a minute
	$(BIN)/python $(PYTEST) $(TESTS) $(ARGS)

test: lint docs  ## lint, build the docs, run all the tests: [ARGS="-m 'not slurm'"]
	$(BIN)/python $(PYTEST) $(ARGS)

lint: $(EVERYTHING)  ## ruff, mypy and the import rules
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-logo

docs: $(TO_DOCUMENT)  ## build the manual into site/
	NO_MKDOCS_2_WARNING=1 $(BIN)/mkdocs build --strict

lowest: VERSIONS = $(PYTHON) .ci/floors.py
lowest:  ## the quick tests, with the lowest versions allowed: [TESTS=tests/data]
newest: VERSIONS = true
newest:  ## the quick tests, with the newest versions: [PYTHON=python3.13] [TESTS=...]

# uv installs these, because it shares torch's gigabytes between environments.
lowest newest:
	$(PYTHON) -m venv --clear .venv-$@
	$(VERSIONS) > .venv-$@/versions.txt
	.venv-$@/bin/python $(PIP) uv
	.venv-$@/bin/uv pip install --quiet --python .venv-$@ \
		--constraint .venv-$@/versions.txt --editable '.[test]'
	.venv-$@/bin/python $(PYTEST) $(TESTS) $(ARGS)

bench: $(EVERYTHING) .venv-curvlinops/.ready  ## measure speed against baselines: [ARGS="training table1"]
	$(BIN)/python -m benchmarks $(ARGS)

.venv/.ready-run: pyproject.toml setup.py constraints.txt
	@echo "Installing into .venv. The first time takes a few minutes."
	@$(PYTHON) -m venv .venv
	@$(BIN)/python $(PIP) $(PINNED) --editable .
	@touch $@

.venv/.ready-test .venv/.ready-docs: .venv/.ready-%: .venv/.ready-run
	@echo "Installing the $* tools into .venv."
	@$(BIN)/python $(PIP) $(PINNED) --editable '.[$*]'
	@touch $@

$(EVERYTHING): pyproject.toml setup.py constraints.txt
	@echo "Installing gradcov and all its development tools into .venv."
	@$(PYTHON) -m venv .venv
	@$(BIN)/python $(PIP) $(PINNED) --editable '.[dev]'
	@touch $@

# curvlinops asks for torchvision, which it does not need and which would replace torch.
.venv-curvlinops/.ready: $(EVERYTHING)
	@$(BIN)/python $(PIP) $(PINNED) --no-deps --upgrade --target $(@D) \
		curvlinops-for-pytorch==3.0.1 einops einconv linear_operator jaxtyping wadler-lindig
	@touch $@
