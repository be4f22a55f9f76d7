"""geodcore.compat.pyproj.Geod, and pyproj's own under the patch, side by side with pyproj."""

import copy
import inspect
import math
import pickle
from array import array
from contextlib import contextmanager, nullcontext
from itertools import product
from unittest import mock

import numpy as np
import pytest

pyproj = pytest.importorskip("pyproj")
from geodcore.compat._pyproj import own  # noqa: E402
from geodcore.compat._pyproj.geod import FEWEST_VERTICES  # noqa: E402
from geodcore.compat.pyproj import Geod, patch  # noqa: E402

pytestmark = pytest.mark.any_level
THEIRS = pyproj.Geod(ellps="WGS84")
METHODS = "inv", "fwd", "line_length", "line_lengths", "polygon_area_perimeter"
TURNS = np.linspace(0, math.tau, 2 * FEWEST_VERTICES, endpoint=False)
RINGS = {
    "anticlockwise": (8 + np.cos(TURNS), 47 + np.sin(TURNS)),
    "clockwise, over the antimeridian": (179 + 5 * np.cos(TURNS), -20 - 5 * np.sin(TURNS)),
    "round a pole": (np.degrees(TURNS), -70 + np.sin(3 * TURNS)),
}
CONTAINERS = [
    list,
    tuple,
    np.array,
    lambda v: array("d", v),
    lambda v: np.array(v, np.float32),
    lambda v: np.array(v[::-1])[::-1],
    lambda v: np.reshape(v, (-1, 2)),
    lambda v: np.ma.masked_array(v, np.arange(len(v)) == 1),
]


@contextmanager
def alone():
    """Fails if pyproj computes anything."""
    refusal = mock.Mock(side_effect=AssertionError("pyproj was asked"))
    with mock.patch.multiple(own, **dict.fromkeys(METHODS, refusal)):
        yield


@pytest.fixture(params=["subclass", "patch"])
def ours(request):
    """Calls a method by its name, on our kernels alone."""

    def call(name, *args, **kwargs):
        patched = request.param == "patch"
        with patch() if patched else nullcontext(), alone():
            return getattr((pyproj.Geod if patched else Geod)(ellps="WGS84"), name)(*args, **kwargs)

    return call


def assert_same(ours, theirs, limits):
    assert type(ours) is type(theirs)
    for a, b, limit in zip(ours, theirs, limits, strict=True):
        assert (type(a), np.shape(a)) == (type(b), np.shape(b))
        assert np.array_equal(np.ma.getmask(a), np.ma.getmask(b))
        np.testing.assert_allclose(np.asarray(a), np.asarray(b), rtol=0, atol=limit)


# Both libraries are within 15 nm. The angles allow for that near a pole or an antipode.
LIMITS = {"inv": (1e-10, 1e-10, 3e-8), "fwd": (1e-10, 3e-13, 1e-10)}


def problems(name, rng, size, radians=False):
    last = (-90, 90) if name == "inv" else (-2e7, 2e7)
    columns = [rng.uniform(*ends, size) for ends in ((-400, 400), (-90, 90), (-180, 180), last)]
    angles = (4 if name == "inv" else 3) if radians else 0
    return [*map(np.radians, columns[:angles]), *columns[angles:]]


def test_the_same_interface():
    for name in METHODS:
        ours, theirs = (
            [(p.name, p.default) for p in inspect.signature(getattr(k, name)).parameters.values()]
            for k in (Geod, pyproj.Geod)
        )
        assert ours == theirs
    geod = Geod("+ellps=WGS84")
    geod.inv(1, 2, 3, 4)
    again = pickle.loads(pickle.dumps(geod))
    assert (type(again), again, repr(geod)) == (Geod, THEIRS, repr(THEIRS))
    assert geod.npts(1, 2, 3, 4, 2) == THEIRS.npts(1, 2, 3, 4, 2)


@pytest.mark.parametrize("name", ["inv", "fwd"])
@pytest.mark.parametrize("radians", [False, True])
@pytest.mark.parametrize("back", [False, True])
def test_arrays_and_points(ours, name, radians, back, rng):
    given, options = problems(name, rng, 1500, radians), {"radians": radians}
    options["return_back_azimuth"] = back
    results = ours(name, *given, **options)
    assert_same(results, getattr(THEIRS, name)(*given, **options), LIMITS[name])
    point = ours(name, *(float(column[-1]) for column in given), **options)
    assert point == tuple(column[-1] for column in results)
    few = ours(name, *(column[-3:] for column in given), **options)
    np.testing.assert_array_equal(few, np.array(results)[:, -3:])
    assert {type(value) for value in point} == {float}


@pytest.mark.parametrize("back", [False, True])
def test_lines_along_meridians_and_the_equator_and_from_poles(back):
    """An azimuth of 180 is not one of -180 here, and lines that are not unique must be the same."""
    lons, lats = [0, -0.0, 10, -170, 180, -180], [0, 30, -30, 90, -90]
    azimuths, distances = [0, -0.0, 90, -90, 180, -180, 540], [0, 1e6, -1e6, 1.5e7]
    for name, ends in (("inv", (lons, lats)), ("fwd", (azimuths, distances))):
        given = np.array(list(product(lons, lats, *ends))).T
        results, expected = (
            getattr(geod, name)(*given, return_back_azimuth=back)
            for geod in (Geod(ellps="WGS84"), THEIRS)
        )
        assert_same(results, expected, LIMITS[name])
    with alone():  # as down the columns of a grid
        assert Geod(ellps="WGS84").inv(8, 47, 8, 46)[:2] == (180, 0)
        assert Geod(ellps="WGS84").fwd(8, 47, 180, 1000)[::2] == (8, 0)


@pytest.mark.parametrize("name", ["inv", "fwd"])
@pytest.mark.parametrize("make", [*CONTAINERS, lambda v: np.float32(v[0]), lambda v: int(v[0])])
@pytest.mark.parametrize("inplace", [False, True])
def test_containers(ours, name, make, inplace, rng):
    given = [make(column.tolist()) for column in problems(name, rng, 4)]
    copies = copy.deepcopy(given) if not inplace else [copy.copy(v) for v in given]
    if isinstance(given[0], np.ndarray) and not given[0].flags.c_contiguous:
        copies = [np.array(v[::-1])[::-1] for v in given]
    results = ours(name, *given, inplace=inplace)
    expected = getattr(THEIRS, name)(*copies, inplace=inplace)
    assert_same(results, expected, LIMITS[name])
    assert_same(given, copies, (*LIMITS[name], 0))


@pytest.mark.parametrize("name", ["inv", "fwd"])
@pytest.mark.parametrize("inplace", [False, True])
def test_bad_points(name, inplace):
    values = [[first, math.nan, math.inf, 90, 95] for first in (10, 20, 30, 40)]
    points = np.array(list(product(*values)))
    points = points[~(abs(points) <= 90).all(axis=1)]
    ours, theirs = (getattr(geod, name) for geod in (Geod(ellps="WGS84"), THEIRS))
    expected = theirs(*points.T)
    assert_same(ours(*points.T.copy(), inplace=inplace), expected, LIMITS[name])
    each = tuple(np.array([ours(*point) for point in points.tolist()]).T)
    assert_same(each, expected, LIMITS[name])
    with alone():
        assert np.isnan(ours([1, 1], [math.nan] * 2, [2, 2], [3, 3])).all()
    with pytest.raises(pyproj.exceptions.GeodError, match="lengths"):
        ours([1, 2], [1, 2], [1, 2], 3)


@pytest.mark.parametrize("ring", RINGS)
@pytest.mark.parametrize("radians", [False, True])
def test_lines_and_rings(ours, ring, radians):
    lon, lat = np.radians(RINGS[ring]) if radians else RINGS[ring]
    size, given = len(lon), (lon, lat, radians)
    measures = [ours("line_length", *given), *ours("polygon_area_perimeter", *given)]
    expected = [THEIRS.line_length(*given), *THEIRS.polygon_area_perimeter(*given)]
    assert_same(measures, expected, (3e-8 * size, 0.2 * size, 3e-8 * size))


@pytest.mark.parametrize("make", CONTAINERS)
def test_the_length_of_each_edge(ours, make):
    lon, lat = (make(values.tolist()) for values in RINGS["round a pole"])
    assert_same([ours("line_lengths", lon, lat)], [THEIRS.line_lengths(lon, lat)], [3e-8])


def test_geometries(ours):
    shapely = pytest.importorskip("shapely")
    shell = np.transpose(RINGS["anticlockwise"])
    polygon = shapely.Polygon(shell, [(shell[::-1] + np.array([8, 47])) / 2])
    for shape in (polygon, shapely.MultiPolygon([polygon] * 2), shapely.LineString(shell)):
        measures = [ours("geometry_length", shape), *ours("geometry_area_perimeter", shape)]
        expected = [THEIRS.geometry_length(shape), *THEIRS.geometry_area_perimeter(shape)]
        assert_same(measures, expected, (1e-6, 1.0, 1e-6))


@pytest.mark.parametrize("name", METHODS[2:])
def test_short_lines_and_those_with_a_bad_vertex(name):
    lon, lat = RINGS["anticlockwise"]
    gap = np.where(np.arange(len(lat)) == 5, math.nan, 0)
    lines = [(lon[:n], lat[:n]) for n in (0, 1, 3)]
    for line in (*lines, (8.0, 47.0), (lon + gap, lat), (lon, lat + gap), (lon, lat + 42.5)):
        ours, theirs = (getattr(geod, name)(*line) for geod in (Geod(ellps="WGS84"), THEIRS))
        np.testing.assert_allclose(ours, theirs, rtol=0, atol=3e-8)


@pytest.mark.parametrize(
    ("shape", "is_ours"),
    [
        ({"ellps": "sphere"}, True),
        ({"a": 3396190, "b": 3376200}, True),
        ({"a": 6378137, "f": 0.1}, False),
        ({"a": 6378137, "f": -0.003}, False),
    ],
    ids=str,
)
def test_other_ellipsoids(shape, is_ours, rng):
    given = problems("inv", rng, 100)
    with alone() if is_ours else nullcontext():
        results = Geod(**shape).inv(*given)
    assert_same(results, pyproj.Geod(**shape).inv(*given), LIMITS["inv"])
