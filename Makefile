PYTHON ?= python3
BIN := .venv/bin
# In compat mode the package is found even from the folder above a clone of the same name.
INSTALL := $(BIN)/python -m pip install --config-settings editable_mode=compat
SAGE_TEST := $(BIN)/sage -t --force-lib --optional=sage,latte_int --warn-long 60
PAGES := README.md $(wildcard docs/*.md docs/families/*.md)
KERNELS := $(wildcard sage_upq/kernels/*.h sage_upq/kernels/*.pxd sage_upq/kernels/*/*.pyx sage_upq/kernels/*/*.pxd sage_upq/kernels/*/*.h)

export PATH := $(CURDIR)/$(BIN):$(PATH)

.PHONY: demo test test-long lint docs pictures bench sanitize clean

demo: .venv/package
	$(BIN)/python docs/demo.py

test: .venv/with-test
	$(BIN)/pytest -q --numprocesses=auto --maxprocesses=4
	$(BIN)/python .ci/pages_to_doctests.py build/pages $(PAGES)
	$(SAGE_TEST) sage_upq doctest build/pages

test-long: .venv/with-test
	$(BIN)/pytest -q -m long

lint: .venv/with-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/cython-lint $(filter-out %.h,$(KERNELS))
	$(BIN)/mypy

docs: .venv/with-docs
	$(BIN)/sphinx-build -q -W --keep-going docs build/html

pictures: .venv/package
	$(BIN)/python docs/pictures.py

# For example: make bench ARGS="tables --atlas /path/to/atlas"
bench: .venv/with-bench
	$(BIN)/python benchmarks/run.py $(ARGS)

sanitize: .venv/with-test
	sh .ci/sanitize.sh

clean:
	rm -rf build dist sage_upq.egg-info sage_upq/kernels/*/*.so .venv/package .venv/with-*

$(BIN)/python:
	$(PYTHON) -m venv .venv

# These files record what is installed, so that an edit to a kernel compiles it again.
.venv/package: pyproject.toml setup.py $(KERNELS) | $(BIN)/python
	$(INSTALL) --editable .
	touch $@

.venv/with-%: .venv/package
	$(INSTALL) --quiet --editable ".[$*]"
	touch $@
