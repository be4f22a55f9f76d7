"""The points of PROJ's own test suite for triangles, velocities and Molodensky's shift."""

import math
import re

import numpy as np
import pytest

import geodcore as gc


def test_every_case(reference, reference_dir):
    pytest.importorskip("tifffile")
    steps = re.compile(r"\+proj=(tinshift|deformation|molodensky) ")
    rows = [row for row in reference("proj_cases_more") if steps.search(row["operation"])]
    assert len(rows) >= 6
    for row in rows:
        pipeline = gc.Pipeline(row["operation"], grids=[reference_dir])
        given, expected = ([*map(float, row[key].split())] for key in ("input", "expected"))
        count = min(len(expected), 3)
        errors = np.subtract(getattr(pipeline, row["direction"])(*given)[:count], expected[:count])
        if row["expected_is_lon_lat"] == "1":
            errors[:2] *= 111_320 * math.cos(math.radians(expected[1])), 111_320
        assert math.hypot(*errors) <= float(row["tol_m"]), row
