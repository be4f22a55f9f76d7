"""The points of PROJ's own test suite."""

import math

import numpy as np
import pytest

import geodcore as gc


@pytest.mark.parametrize("table", ["proj_cases", "proj_cases_more"])
def test_every_case_of_proj(reference, reference_dir, table):
    misses = []
    for row in reference(table):
        pipeline = gc.Pipeline(row["operation"], grids=[reference_dir], proj_version=(9, 5))
        given, expected = ([*map(float, row[key].split())] for key in ("input", "expected"))
        errors = [a - b for a, b in zip(getattr(pipeline, row["direction"])(*given), expected)]  # noqa: B905
        if row["expected_is_lon_lat"]:
            errors[0] = math.remainder(errors[0], 360) * math.cos(math.radians(expected[1]))
            errors[:2] = np.multiply(errors[:2], 111_320)
        if not math.hypot(*errors) <= row["tol_m"]:
            misses.append((row["operation"], row["direction"], given, errors))
    assert misses == []
