"""geodcore.compat.pyproj, side by side with pyproj."""

import copy
import functools
import inspect
import math
import pickle
from array import array
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from watching import on_our_kernels, watch

pyproj = pytest.importorskip("pyproj")
from geodcore.compat.pyproj import Proj, Transformer  # noqa: E402

pytestmark = pytest.mark.any_level
ProjError = pyproj.exceptions.ProjError
ORDERS_PIPELINES = tuple(map(int, pyproj.__version__.split(".")[:2])) >= (3, 8)
RATES = "+proj=helmert +x=1 +dx=.5 +t_epoch=2000"
X, Y = [8.0, 9.5, 10.0, 11.0], [47.0, 48.0, 49.0, 50.0]


@pytest.fixture(autouse=True)
def strict(monkeypatch):
    """No call of the stand-in may have pyproj convert a point, until a test undoes this."""
    transform, itransform = Transformer.transform, Transformer.itransform

    @functools.wraps(transform)
    def watched(*args, **kwargs):
        with on_our_kernels():
            return transform(*args, **kwargs)

    @functools.wraps(itransform)
    def watched_each(*args, **kwargs):
        with on_our_kernels():
            results = list(itransform(*args, **kwargs))
        yield from results

    monkeypatch.setattr(Transformer, "transform", watched)
    monkeypatch.setattr(Transformer, "itransform", watched_each)
    return monkeypatch


def both(*systems, **options):
    method = "from_crs" if len(systems) == 2 else "from_pipeline"
    return [
        getattr(kind, method)(*systems, **options) for kind in (Transformer, pyproj.Transformer)
    ]


@pytest.fixture(scope="module")
def utm():
    return both(4326, 32632, always_xy=True)


@pytest.fixture(scope="module")
def ed50():
    """PROJ has dozens of operations for it, and chooses for each point."""
    return both(4326, 23031)


def assert_same(ours, theirs):
    assert type(ours) is type(theirs)
    assert len(ours) == len(theirs)
    for i, (a, b) in enumerate(zip(ours, theirs, strict=True)):
        assert type(a) is type(b)
        assert np.shape(a) == np.shape(b)
        assert np.array_equal(np.ma.getmask(a), np.ma.getmask(b))
        a, b = np.asarray(a, float), np.asarray(b, float)
        np.testing.assert_allclose(a, b, rtol=1e-11, atol=1e-9 if i < 2 else 1e-5)


def assert_alike(pair, *values, **options):
    assert_same(*(each.transform(*copy.deepcopy(values), **options) for each in pair))


def test_the_same_interface():
    for name in (
        "from_crs",
        "from_pipeline",
        "from_proj",
        "transform",
        "itransform",
        "transform_bounds",
    ):
        ours, theirs = (
            [
                (p.name, p.default)
                for p in inspect.signature(getattr(kind, name)).parameters.values()
            ]
            for kind in (Transformer, pyproj.Transformer)
        )
        if name == "from_pipeline" and not ORDERS_PIPELINES:
            theirs.append(("always_xy", False))
        assert ours == theirs
    with pytest.raises(ProjError, match="must be initialized"):
        Transformer()
    with pytest.raises(pyproj.exceptions.CRSError):
        Transformer.from_crs(4326, "nowhere at all")
    with pytest.raises(ProjError):
        Transformer.from_pipeline("+proj=nothing")


@pytest.mark.parametrize(
    "systems",
    [
        (4326, 4087),
        (4230, 4087),
        (4326, "ESRI:53002"),
        ("+proj=eqc +ellps=WGS84",),
        ("+proj=pipeline +ellps=GRS80 +step +proj=eqc +step +inv +proj=merc +R=6400000",),
    ],
)
def test_eqc_follows_the_installed_proj(systems):
    """PROJ 9.8 went from the sphere's formulas to the ellipsoid's."""
    assert_same(*(transformer.transform(X, Y) for transformer in both(*systems)))


@pytest.mark.parametrize("operation", ["EPSG:1133", "EPSG:1671"])
def test_a_pipeline_in_the_order_of_gis(operation):
    if not ORDERS_PIPELINES:
        with pytest.raises(TypeError, match="always_xy"):
            Transformer.from_pipeline(operation, always_xy=True)
        return
    ours, theirs = both(operation, always_xy=True)
    for transformer in (ours, pickle.loads(pickle.dumps(ours))):
        assert transformer.native
        for direction in ("FORWARD", "INVERSE"):
            assert_same(*(t.transform(X, Y, direction=direction) for t in (transformer, theirs)))
    with pytest.raises(ProjError, match="always_xy"):  # a PROJ string has no axes to reorder
        Transformer.from_pipeline("+proj=utm +zone=32", always_xy=True)


def test_the_same_description(utm, ed50):
    names = "name description definition accuracy has_inverse area_of_use remarks scope operations"
    for ours, theirs in (utm, ed50):
        for name in (*names.split(), "source_crs", "target_crs", "is_network_enabled"):
            assert getattr(ours, name) == getattr(theirs, name)
        assert (str(ours), repr(ours)) == (str(theirs), repr(theirs))
    assert utm[0] == utm[1]
    assert utm[0].to_wkt() == utm[1].to_wkt()
    assert_same(*(each.transform_bounds(8, 47, 9, 48, densify_pts=3) for each in utm))


@pytest.mark.parametrize(
    "make",
    [
        lambda v: v[0],
        lambda v: int(v[0]),
        lambda v: np.float64(v[0]),
        lambda v: np.float32(v[0]),
        lambda v: np.array(v[0]),
        list,
        tuple,
        lambda v: [],
        lambda v: array("d", v),
        lambda v: array("f", v),
        np.array,
        lambda v: np.array(v[:1]),
        lambda v: np.array(v, np.int32),
        lambda v: np.array(v, ">f8"),
        lambda v: np.array(v, object),
        lambda v: np.array(v)[::-2],
        lambda v: np.reshape(v, (2, 2)).T,
        lambda v: np.resize(v, 70_000),
        lambda v: np.ma.masked_array(v, [0, 1, 0, 0]),
        lambda v: pytest.importorskip("pandas").Series(v),
    ],
)
@pytest.mark.parametrize("inplace", [False, True])
def test_containers(utm, make, inplace):
    for count in (2, 3, 4):
        outcomes = []
        for transformer in utm:
            given = [make(values) for values in (X, Y, X, Y)[:count]]
            try:
                results = transformer.transform(*given, inplace=inplace)
            except (ValueError, ProjError, SystemError) as error:  # the last if it is read-only
                results = [len(str(error))]
            outcomes.append(
                (results, given, [a is b for a, b in zip(results, given, strict=False)])
            )
        (results, given, kept), expected = outcomes
        assert_same(results, expected[0])
        assert_same(given, expected[1])
        assert kept == expected[2] or np.ndim(given[0]) == 0


def test_mixed_and_uneven_inputs(utm):
    assert_alike(utm, X, tuple(Y), np.array(X))
    assert_alike(utm, 8, [47])
    assert_alike(utm, np.reshape(X, (2, 2)), Y, tt=Y)
    for values in ((X, Y[:2]), (X, 47), (X, Y, 0)):
        with pytest.raises(ProjError, match="same size"):
            utm[0].transform(*values)
    with pytest.raises(TypeError):
        utm[0].transform(None, 47)


@pytest.mark.parametrize("inplace", [False, True])
def test_failed_points(utm, ed50, inplace):
    bad = [(95, 95), (math.nan, 47), (8, math.inf), (1000, 47), (99, 0), (8, 47), (47, 1000)]
    for pair in (utm, ed50):
        assert_alike(pair, *np.array(bad, float).T.copy(), inplace=inplace)
        assert_alike(pair, [8, 8], [47, 47], [0, math.nan], [math.nan, 1])
        for point in bad:
            assert_alike(pair, *point)
    assert utm[0].transform(8, 95) == (math.inf, math.inf)
    for point in ((8, 95), ([8, 8], [47, 95])):
        with pytest.raises(ProjError, match="transform error"):
            utm[0].transform(*point, errcheck=True, inplace=inplace)
    assert_alike(utm, X, Y, errcheck=True)


def test_a_point_that_only_proj_converts(ed50, strict):
    """Over 90° from the zone's meridian."""
    strict.undo()
    with watch() as seen:
        results = ed50[0].transform([47, 8], [2, 95])
    assert seen.converted == 1
    assert_same(results, ed50[1].transform([47, 8], [2, 95]))


@pytest.mark.parametrize(
    "direction", ["INVERSE", "inverse", "Forward", *pyproj.enums.TransformDirection]
)
def test_directions(direction, strict):
    if direction is pyproj.enums.TransformDirection.IDENT:
        strict.undo()
    pair = both("+proj=affine +s11=2 +yoff=1")
    assert_alike(pair, 1.0, 2.0, direction=direction)
    assert_alike(pair, X, Y, direction=direction)
    with pytest.raises(ValueError, match="SIDEWAYS"):
        pair[0].transform(1.0, 2.0, direction="sideways")


@pytest.mark.parametrize(
    "systems",
    [(4326, 3857), (4807, 27572), (4326, 4258), (4326, 23031), (4326, 4230), ("+proj=merc",)],
    ids=str,
)
def test_radians(systems, strict):
    if systems == (4326, 4230):  # the units depend on the operation
        strict.undo()
    pair = both(*systems)
    for point in ((0.8, 0.05), ([0.8, 0.85], [0.05, 0.06])):
        assert_alike(pair, *point, radians=True)
        there = pair[1].transform(*point, radians=True)
        assert_alike(pair, *there, radians=True, direction="INVERSE")


@pytest.mark.parametrize(
    "systems",
    [(RATES,), (7789, 7930), ("+proj=affine +toff=3 +tscale=2",), ("+proj=set +v_4=2010",)],
    ids=str,
)
def test_time(systems):
    pair = both(*systems)
    assert pair[0].native
    for direction in ("FORWARD", "INVERSE"):
        for point in ((4e6, 5e5, 5e6), ([4e6], [5e5], [5e6])):
            assert_alike(pair, *point, direction=direction)
        assert_alike(pair, 4e6, 5e5, 5e6, 2030, direction=direction)
        assert_alike(pair, [4e6] * 3, [5e5] * 3, tt=[2030, 0, math.inf], direction=direction)


@pytest.mark.parametrize(
    ("systems", "options"),
    [
        ((4326, 3035), {}),
        ((4326, 2263), {"always_xy": True}),
        ((4979, 4978), {}),
        ((4326, 4230), {"area_of_interest": pyproj.aoi.AreaOfInterest(-5, 37, 3, 43)}),
        ((4326, 27700), {"always_xy": True, "allow_ballpark": False}),
        ((4326, 4230), {"accuracy": 3, "authority": "EPSG"}),
        ((4326, 3857), {"force_over": True}),
        ((4326, 3857), {"force_over": True, "always_xy": True, "only_best": True}),
        (("EPSG:4326+5773", 4979), {}),
        (("EPSG:1671",), {}),
    ],
    ids=str,
)
def test_options(systems, options, rng):
    pair = both(*systems, **options)
    assert pair[0].native
    points = [*rng.uniform((35, -10, 0), (60, 10, 900), (200, 3)).T]
    points[1][0] = 200
    if options.get("always_xy"):
        points[:2] = points[1::-1]
    there = pair[1].transform(*points)
    np.testing.assert_allclose(pair[0].transform(*points), there, rtol=1e-11, atol=1e-6)
    back = [each.transform(*there, direction="INVERSE")[:2] for each in pair]
    np.testing.assert_allclose(*back, rtol=0, atol=2e-8)


def test_the_choice_for_each_point(ed50, rng):
    assert ed50[0].native
    points = rng.uniform((30, -5), (65, 10), (2000, 2)).T
    assert_alike(ed50, *points)
    for point in ((40.0, 2.0), ([40, 52], [2, 4]), (60.0, 5.0), (95.0, 0.0)):
        assert_alike(ed50, *point)
        assert len({each.get_last_used_operation().description for each in ed50}) == 1


@pytest.mark.parametrize(
    "systems", [(4326, "ESRI:54029"), (4277, "ESRI:54029"), ("+proj=merc +R_C",)], ids=str
)
def test_pyproj_runs_the_rest(systems, strict):
    strict.undo()
    ours, theirs = both(*systems)
    assert not ours.native
    assert ours.transform(X, Y) == theirs.transform(X, Y)
    assert ours.transform(8, 47) == theirs.transform(8, 47)
    assert list(ours.itransform([(8, 47)])) == list(theirs.itransform([(8, 47)]))


@pytest.mark.parametrize(
    "options", [{}, {"switch": True}, {"time_3rd": True}, {"direction": "INVERSE"}]
)
@pytest.mark.parametrize("width", [2, 3, 4])
def test_itransform(options, width, rng):
    ours, theirs = both(RATES)
    points = rng.uniform(1990, 2030, (1100, width)).tolist()
    if options.get("time_3rd") and width != 3:
        with pytest.raises(ValueError, match="time_3rd"):
            next(ours.itransform(points, **options))
        return
    results = list(ours.itransform(iter(points), **options))
    assert type(results[-1]) is tuple
    np.testing.assert_allclose(results, list(theirs.itransform(points, **options)), rtol=1e-14)


def test_itransform_of_bad_points(utm, strict):
    for points, message in (([], "at least one"), ([(1,)], "up to 4")):
        with pytest.raises(ValueError, match=message):
            next(utm[0].itransform(points))
    assert list(utm[0].itransform([(8, 95)])) == [(math.inf, math.inf)]
    strict.undo()  # pyproj gives the points before the bad one
    results = utm[0].itransform([(8, 47)] * 100 + [(8, 95)], errcheck=True)
    assert_same(next(results), utm[1].transform(8, 47))
    with pytest.raises(ProjError, match="itransform error"):
        list(results)


def test_pickles_and_threads(utm, ed50, strict):
    strict.undo()  # one watch must serve all the threads
    for ours in (utm[0], ed50[0], Transformer.from_pipeline(RATES)):
        again = pickle.loads(pickle.dumps(ours))
        assert type(again) is Transformer
        with on_our_kernels(), ThreadPoolExecutor(3) as pool:
            results = pool.map(again.transform, [[45, 95]] * 6, [[8, 95]] * 6)
            assert list(results) == [ours.transform([45, 95], [8, 95])] * 6


def test_a_method_pickles(utm, strict):
    """As in a Dask graph."""
    strict.undo()
    again = pickle.loads(pytest.importorskip("cloudpickle").dumps(utm[0].transform))
    with on_our_kernels():
        results = again(X, Y)
    assert_same(results, utm[1].transform(X, Y))


@pytest.mark.parametrize("size", [1, 256, 257])
@pytest.mark.parametrize("kind", [list, tuple, np.array, lambda v: np.array(v[::-1])[::-1]])
def test_a_point_has_the_same_bits_in_any_call(utm, size, kind, rng):
    columns = rng.uniform((5, 40, 0), (12, 55, 900), (size, 3)).T.tolist()
    for given in (columns[:2], columns):
        expected = [utm[0].transform(*point) for point in zip(*given, strict=True)]
        results = utm[0].transform(*map(kind, given))
        assert list(zip(*results, strict=True)) == expected
        assert_alike(utm, *map(kind, given))


PROJS = [
    (("EPSG:32632",), {}),
    ((2263,), {}),
    ((2263,), {"preserve_units": False}),
    ((27572,), {}),
    ((4326,), {}),
    (("+proj=merc +ellps=intl +towgs84=-87,-98,-121",), {}),
    ((), {"proj": "lcc", "lat_1": 30, "lat_2": 60, "R": 6371229, "units": "km"}),
    (({"proj": "stere", "lat_0": 90, "lat_ts": 70, "ellps": "WGS84", "axis": "wsu"},), {}),
]


@pytest.mark.parametrize(("args", "kwargs"), PROJS, ids=str)
def test_proj(args, kwargs):
    ours, theirs = Proj(*args, **kwargs), pyproj.Proj(*args, **kwargs)
    assert ours.native
    assert isinstance(ours, pyproj.Proj)
    assert isinstance(ours, Transformer)
    assert (ours, ours.crs, ours.srs, repr(ours)) == (theirs, theirs.crs, theirs.srs, repr(theirs))
    for lon, lat in ((8.0, 47), (X, Y), (np.resize(X, (30, 20)), np.resize(Y, (30, 20)))):
        for radians in (False, True):
            given = (np.radians(lon), np.radians(lat)) if radians else (lon, lat)
            there = theirs(*given, radians=radians)
            np.testing.assert_allclose(ours(*given, radians=radians), there, rtol=0, atol=1e-7)
            assert_same(*(p(*there, inverse=True, radians=radians) for p in (ours, theirs)))
    assert ours(8, 95) == theirs(8, 95)
    with pytest.raises(ProjError, match="transform error"):
        ours(8, 95, errcheck=True)
    again = pickle.loads(pickle.dumps(ours))
    assert (type(again), again(X, Y)) == (Proj, ours(X, Y))


@pytest.mark.parametrize("target", ["+proj=ortho +lat_0=90", "+proj=sinu", 3832, 3035], ids=str)
def test_the_poles_and_the_antimeridian_keep_projs_rounding(target, strict):
    """Where the ends of an edge coincide, Cartopy loses the polygon."""
    strict.undo()
    ours, theirs = both(4326, target, always_xy=True)
    lon, lat = [-180, 180, -90, 90, 179.999999, 90], [60, 60, 90, 90, 60, 89.999999]
    with watch() as seen:
        results = np.transpose(ours.transform(lon, lat))
    assert seen.points == 4
    np.testing.assert_array_equal(results[:4].T, theirs.transform(lon[:4], lat[:4]))
    assert ours.transform(-180, 60) == theirs.transform(-180, 60)
