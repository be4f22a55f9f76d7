"""Proj.get_factors, side by side with pyproj."""

import math
from array import array

import numpy as np
import pytest
from watching import on_our_kernels, watch

pyproj = pytest.importorskip("pyproj")
from geodcore.compat._pyproj import factors  # noqa: E402
from geodcore.compat.pyproj import Proj, patch  # noqa: E402

pytestmark = pytest.mark.any_level
LON, LAT = np.meshgrid(np.linspace(2, 14, 30), np.linspace(40, 56, 20))
CONE = "+lat_1=40 +lat_2=60"
OWN_PARAMETERS = {
    "aea": CONE,
    "geos": "+h=35785831",
    "lcc": CONE,
    "omerc": "+lonc=8 +alpha=30 +gamma=20",
    "stere": "+lat_0=90 +lat_ts=70",
    "ups": "",
    "utm": "+zone=32",
}
# PROJ takes differences over 64 m. On a conformal map, it finds the first four of these from the
# square root of a rounding error.
LIMITS = {
    "tissot_semimajor": 1e-7,
    "tissot_semiminor": 1e-7,
    "angular_distortion": 1e-5,
    "meridian_parallel_angle": 1e-5,
    "meridian_convergence": 1e-7,
}


def assert_same(ours, theirs):
    assert type(ours) is type(theirs)
    for name, a, b in zip(theirs._fields, ours, theirs, strict=True):
        assert (type(a), np.shape(a)) == (type(b), np.shape(b))
        assert np.array_equal(np.ma.getmask(a), np.ma.getmask(b))
        np.testing.assert_allclose(a, b, rtol=0, atol=LIMITS.get(name, 2e-9), err_msg=name)


@pytest.mark.parametrize("name", sorted(factors._PROJECTIONS))
@pytest.mark.parametrize("shape", ["+ellps=intl", "+R=6371229"])
def test_each_projection(name, shape):
    text = f"+proj={name} {OWN_PARAMETERS.get(name, '+lat_0=47 +lon_0=8')} {shape}"
    if name in ("etmerc", "utm", "ups") and "R" in shape:
        text = text.replace(shape, "+ellps=GRS80")  # they take no sphere
    with on_our_kernels():
        ours = Proj(text).get_factors(LON, LAT)
    assert_same(ours, pyproj.Proj(text).get_factors(LON, LAT))


@pytest.mark.parametrize(
    "system",
    [
        2263,  # in feet
        26717,  # with optional grids
        27572,  # from Paris
        3857,
        "+proj=tmerc +ellps=intl +towgs84=-87,-98,-121 +x_0=5e5",
        "+proj=tmerc +ellps=intl +axis=wsu",
    ],
)
def test_what_lies_around_the_projection_is_left_out(system):
    lon = LON - 89 if system == 26717 else LON
    with patch(), on_our_kernels():
        ours = pyproj.Proj(system).get_factors(np.radians(lon), np.radians(LAT), radians=True)
    assert_same(ours, pyproj.Proj(system).get_factors(lon, LAT))


@pytest.mark.parametrize(
    "make",
    [list, tuple, np.float32, lambda v: array("d", v), lambda v: np.ma.masked_less(v, 3)],
)
def test_containers(make):
    given = [make(np.resize(values, 5000).tolist()) for values in (LON, LAT)]
    with on_our_kernels():
        ours = Proj(32632).get_factors(*given)
    assert_same(ours, pyproj.Proj(32632).get_factors(*given))


def test_a_conformal_map_has_no_angular_distortion():
    """Mercator's scale on a sphere is the secant of the latitude."""
    ours = Proj("+proj=merc +R=6371229").get_factors(LON, LAT)
    for scale in (ours.tissot_semimajor, ours.tissot_semiminor):
        np.testing.assert_allclose(scale, 1 / np.cos(np.radians(LAT)), rtol=1e-9)
    np.testing.assert_allclose(ours.angular_distortion, 0, atol=1e-7)
    np.testing.assert_allclose(ours.meridian_parallel_angle, 90, rtol=1e-9)


def test_bad_points_and_the_pole():
    lon, lat = LON.copy(), LAT.copy()
    lon[0, :6] = math.nan, 8, math.inf, 1000, 8, 8
    lat[0, :6] = 47, math.nan, 47, 47, 95, 90
    with watch() as seen:
        ours = Proj(3413).get_factors(lon, lat)
    assert (seen.points, seen.converted) == (4, 1)
    assert_same(ours, pyproj.Proj(3413).get_factors(lon, lat))
    with pytest.raises(pyproj.exceptions.ProjError, match="proj error"):
        Proj(3413).get_factors(lon, lat, errcheck=True)


@pytest.mark.parametrize("system", [4326, 5514, "ESRI:54009", "ESRI:54029"])
def test_pyproj_gives_the_rest(system):
    for given in ((LON, LAT), (8.0, 47.0)):
        ours, theirs = (kind(system).get_factors(*given) for kind in (Proj, pyproj.Proj))
        np.testing.assert_array_equal(ours, theirs)
