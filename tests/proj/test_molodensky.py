"""Molodensky's datum shift."""

import math

import numpy as np
import pytest

import geodcore as gc

# WGS 84 to ED50 in the North Sea, from EPSG Guidance Note 7-2.
NORTH_SEA = "+proj=molodensky +ellps=WGS84 +dx=84.87 +dy=96.49 +dz=116.95 +da=251 +df=1.41927e-5"


def test_the_example_of_epsg():
    lon, lat = 2 + 7 / 60 + 46.38 / 3600, 53 + 48 / 60 + 33.82 / 3600
    new_lon, new_lat, h = gc.Pipeline(f"{NORTH_SEA} +abridged").forward(lon, lat, 73)
    changes = (new_lon - lon) * 3600, (new_lat - lat) * 3600, h - 73
    assert changes == pytest.approx((5.097, 2.743, -44.909), abs=1e-3)


def test_the_full_form_is_the_derivative_of_a_translation(rng):
    """A thousandth of the shift leaves a millionth of the second order, which is 2 cm."""
    lon, lat, h = rng.uniform((-179, -80, 0), (179, 80, 9000), (200, 3)).T
    text = "+proj=molodensky +ellps=WGS84 +dx=0.085 +dy=0.096 +dz=0.117 +da=0.251 +df=1.4e-8"
    target = gc.Ellipsoid(gc.WGS84.a + 0.251, f=gc.WGS84.f + 1.4e-8)
    x, y, z = gc.geodetic_to_ecef(lat, lon, h)
    expected = gc.ecef_to_geodetic(x + 0.085, y + 0.096, z + 0.117, target)
    new_lon, new_lat, new_h = gc.Pipeline(text).forward(lon, lat, h)
    errors = np.abs(np.subtract((new_lat, new_lon, new_h), expected)).max(axis=1)
    assert (errors < [1e-12, 2e-12, 5e-8]).all()


@pytest.mark.parametrize("direction", ["forward", "inverse"])
@pytest.mark.parametrize("form", ["", "+abridged"])
def test_against_proj(rng, form, direction):
    pyproj = pytest.importorskip("pyproj")
    point = rng.uniform((-179, -89, 0), (179, 89, 9000), (200, 3)).T
    text = f"{NORTH_SEA} {form}"
    theirs = pyproj.Transformer.from_pipeline(text).transform(*point, direction=direction)
    ours = getattr(gc.Pipeline(text), direction)(*point)
    assert (np.abs(np.subtract(ours, theirs)).max(axis=1) < [2e-13, 1e-13, 1e-11]).all()


def test_the_poles_and_the_antimeridian():
    pipeline = gc.Pipeline(NORTH_SEA)
    assert -180 < pipeline.inverse(180, 0)[0] < -179.99
    for lon, lat in ((0, 90), (180, 89.9999)):
        with pytest.warns(gc.DomainWarning, match="fail at a pole"):
            assert math.isnan(pipeline.forward(lon, lat)[0])


@pytest.mark.any_level
def test_all_five_parameters_are_needed():
    with pytest.raises(ValueError, match=r"needs \+df"):
        gc.Pipeline("+proj=molodensky +dx=1 +dy=2 +dz=3 +da=4")
