import csv
import os
from pathlib import Path

import numpy as np
import pytest
from conversions import CASES


@pytest.fixture(params=CASES)
def case(request):
    return CASES[request.param]


@pytest.fixture
def rng():
    return np.random.default_rng(1977)


@pytest.fixture(scope="session")
def reference_dir():
    folder = os.environ.get("GEODCORE_REFERENCE_DIR")
    if not folder:
        pytest.skip("GEODCORE_REFERENCE_DIR is not set")
    return Path(folder)


@pytest.fixture(scope="session")
def reference(reference_dir):
    """Reads a table of outside test values: numbers as floats, blanks as None."""

    def cell(text):
        try:
            return float(text)
        except ValueError:
            return text or None

    def read(name):
        with open(reference_dir / f"{name}.csv", encoding="utf-8", newline="") as file:
            rows = [{key: cell(text) for key, text in row.items()} for row in csv.DictReader(file)]
        assert rows
        return rows

    return read


@pytest.fixture(scope="session")
def grid_dir():
    folder = Path(os.environ.get("GEODCORE_GRID_DIR", "/usr/share/proj"))
    if not (folder / "ntf_r93.gsb").exists():
        pytest.skip(f"no NTv2 grids in {folder}: install proj-data, or set GEODCORE_GRID_DIR")
    return folder
