# Each target makes its own virtual environment, from the dependency group of the same name.

PYTHON ?= python3
SOURCES := pyproject.toml setup.py $(wildcard src/*/* geodcore/include/* geodcore/_native/*.pxd)
LEVELS = from geodcore._native import available_levels as a; print(*a()[:-1])

.PHONY: demo test sweep promises clients bench docs wheel clean
.PRECIOUS: .venv-%/tools .venv-%/geodcore

demo: .venv-demo/geodcore
	.venv-demo/bin/python examples/demo.py
	.venv-demo/bin/geodcore convert WGS84 LV95 examples/summits.csv --source-geoid EGM96

test: .venv-test/geodcore
	.venv-test/bin/ruff check .
	.venv-test/bin/ruff format --check --quiet .
	PATH="$(CURDIR)/.venv-test/bin:$$PATH" cython-lint src/*/*.pyx src/*/*.pxd
	.venv-test/bin/mypy
	.venv-test/bin/python -m pytest -q -n auto
	set -e; levels=$$(.venv-test/bin/python -c "$(LEVELS)"); for level in $$levels; do \
	    GEODCORE_SIMD=$$level .venv-test/bin/python -m pytest -q -n auto -m "not any_level"; \
	done

sweep: .venv-test/geodcore
	.venv-test/bin/python tools/sweep.py
	PYTHONPATH=tools .venv-test/bin/python -m sweeps.routes $(if $(GRIDS),--grids "$(GRIDS)")
	PYTHONPATH=tools .venv-test/bin/python -m sweeps.polynomials

promises: .venv-test/geodcore
	.venv-test/bin/python tools/promises.py -n auto

clients: .venv-clients/geodcore
	.venv-clients/bin/python tools/clients $(ONLY)

bench: .venv-bench/geodcore
	.venv-bench/bin/python -m benchmarks $(ONLY)

docs: .venv-docs/tools
	PATH="$(CURDIR)/.venv-docs/bin:$$PATH" python tools/build_docs.py

wheel: .venv-wheel/tools
	PATH="$(CURDIR)/.venv-wheel/bin:$$PATH" python tools/build_wheel.py

clean:
	rm -rf .venv-* .cache build dist *.egg-info geodcore/_native/*.so

.venv-%/tools: pyproject.toml
	$(PYTHON) -m venv .venv-$*
	.venv-$*/bin/python -m pip install --quiet --upgrade pip
	.venv-$*/bin/python -m pip install --quiet --group $*
	touch $@

.venv-%/geodcore: .venv-%/tools $(SOURCES)
	.venv-$*/bin/python -m pip install -qq --editable ".[all]"
	.venv-$*/bin/python -m compileall -q geodcore
	touch $@
