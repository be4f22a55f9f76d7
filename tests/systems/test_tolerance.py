"""Transformer(tolerance=, region=): the bound, the points that take the exact route, and why."""

import itertools
import pickle
import re
import warnings
from importlib.util import find_spec

import numpy as np
import pytest
from conversions import GRID, TO_SWISS

import geodcore as gc

pytestmark = pytest.mark.filterwarnings("ignore::geodcore.AccuracyWarning")
planned = pytest.mark.skipif(not find_spec("pyproj"), reason="needs pyproj")
SWITZERLAND = 45.8, 5.9, 47.9, 10.5
QUICK = gc.Transformer("WGS84", "LV95", tolerance=1e-6, region=SWITZERLAND)


def reports(transformer):
    """Of the two directions."""
    return [line.partition(": ")[2] for line in transformer.description.splitlines()[-2:]]


def is_fitted(transformer):
    return [report.startswith("polynomials") for report in reports(transformer)]


def filling(rng, region, count=2000):
    """Points in a region and its range of heights, of which many lie on its faces and corners."""
    low, high = np.array([*region[:2], -500]), np.array([*region[2:], 9000])
    inner = np.clip(low + (high - low) * rng.uniform(-0.1, 1.1, (count, 3)), low, high)
    return np.vstack([inner, [*itertools.product(*zip(low, high, strict=True))]]).T


def metres_apart(system, one, other):
    """The greater of the distances on the ground and, for a map, on the map."""
    sizes = np.array(system._metres)[:, None]
    gaps = np.subtract(one, other) * sizes
    if system.geocentric:
        return np.linalg.norm(gaps, axis=0).max()
    ecef = gc.CoordinateSystem("", system.datum, geocentric=True)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", gc.AreaWarning)
        to_ecef = gc.Transformer(system._horizontal, ecef, shift=gc.Helmert())
        ground = np.subtract(to_ecef.forward(*one[:2]), to_ecef.forward(*other[:2]))
    across = np.linalg.norm(ground, axis=0)
    if system.projection:
        across = np.maximum(across, np.hypot(*gaps[:2]))
    return np.hypot(across, gaps[2]).max()


def assert_holds(rng, source, target, region, tolerance, **options):
    """Returns the Transformer."""
    exact = gc.Transformer(source, target, **options)
    quick = gc.Transformer(source, target, tolerance=tolerance, region=region, **options)
    points = filling(rng, region)
    there = exact.forward(*points)
    pairs = [
        (exact.target, quick.forward(*points), there),
        (exact.source, quick.inverse(*there), exact.inverse(*there)),
    ]
    for (system, found, expected), fitted in zip(pairs, is_fitted(quick), strict=True):
        assert metres_apart(system, found, expected) <= tolerance
        assert np.array_equal(found, expected) != fitted
    return quick


@pytest.mark.parametrize(
    ("source", "target", "region"),
    [
        (4326, 2056, SWITZERLAND),
        (2056, 4326, (2.48e6, 1.07e6, 2.84e6, 1.3e6)),
        (32632, 2056, (4e5, 5.2e6, 4.1e5, 5.21e6)),
        (32632, 3857, (4e5, 5.2e6, 5.1e5, 5.31e6)),
        (4807, 2154, (52, -1, 53, 1)),
        (4326, 2056, (47, 8, 47, 8)),
        pytest.param(4326, 28992, (50.8, 3.4, 53.5, 7.1), marks=planned),
        pytest.param(3413, 3995, (-1e5, -1e5, 1e5, 1e5), marks=planned, id="around a pole"),
        pytest.param(32660, 3832, (7e5, 1e6, 9e5, 1.2e6), marks=planned, id="over 180°"),
        pytest.param(32633, 6933, (5e5, 9.0e6, 5.2e5, 9.02e6), marks=planned, id="scale of 0.2"),
        pytest.param("2263+6360", "32618+5703", (1e6, 2e5, 1.1e6, 3e5), marks=planned),
        pytest.param("4326+5773", "2056+5773", SWITZERLAND, marks=planned),
    ],
)
def test_polynomials_serve_and_hold_a_micrometre(rng, source, target, region):
    assert is_fitted(assert_holds(rng, source, target, region, 1e-6)) == [True, True]


# Systems that share a place, and its latitudes and longitudes.
PLACES = [
    ((4326, 4258, 2056, 21781, 32632, 25832, 3857, 4150, 4230, 23032), (46.2, 47.4), (7, 9.5)),
    ((4326, 4807, 4275, 27572, 2154, 32631, 3857), (44, 49), (0, 5)),
]
PLANNED_PLACES = [
    ((4326, 28992, 3035, 31370, 4289, 25831, 4230), (50.9, 51.4), (4, 5.8)),
    ((4326, 4269, 5070, 2263, 26918, 3857, 8857, "ESRI:54009"), (40.6, 41.1), (-74, -72.5)),
    ((4326, 3413, 32661, 6931, 32633), (78, 83), (10, 20)),
    ((4326, 5514, 3035, 32633, 4156), (49.2, 50.2), (14, 16)),
]


@pytest.mark.filterwarnings("ignore::geodcore.AreaWarning")
@pytest.mark.parametrize(
    ("places", "rounds"), [(PLACES, 15), pytest.param(PLANNED_PLACES, 3, marks=planned)]
)
def test_random_routes_boxes_and_tolerances(rng, places, rounds):
    fitted = []
    for codes, latitudes, longitudes in places * rounds:
        source, target = (codes[i] for i in rng.choice(len(codes), 2, replace=False))
        lat, lon, reach = (
            rng.uniform(*latitudes),
            rng.uniform(*longitudes),
            10 ** rng.uniform(-4, 0),
        )
        north, east = reach * rng.uniform(0.1, 1, 2)
        region = gc.Transformer(4326, source).bounds(
            lat - north, lon - east, lat + north, lon + east
        )
        fitted += is_fitted(assert_holds(rng, source, target, region, 10 ** rng.uniform(-7, 1)))
    assert np.mean(fitted) > 0.6


def test_the_description_gives_the_degree_the_box_and_the_error(rng):
    forward, inverse = QUICK.description.splitlines()[-2:]
    found = re.fullmatch(
        r"forward, within 1e-06 m: polynomials of degree \d for lat 45\.8 to 47\.9, "
        r"lon 5\.9 to 10\.5, h -500 to 9000; largest error (\S+) m",
        forward,
    )
    points = filling(rng, SWITZERLAND)
    error = metres_apart(QUICK.target, QUICK.forward(*points), TO_SWISS.forward(*points))
    assert error <= float(found[1]) < 2 * error
    assert inverse.startswith("inverse, within 1e-06 m: polynomials of degree")
    assert QUICK.description.startswith(TO_SWISS.description + "\n")


def test_without_a_region_it_is_the_shared_area():
    forward, inverse = reports(gc.Transformer("WGS84", "LV95", tolerance=1e-6, unit="gon"))
    assert f"lat {45.82 / 0.9:.8g} to {47.81 / 0.9:.8g}, lon {5.96 / 0.9:.8g} to" in forward
    assert "easting 2485" in inverse


def test_points_outside_get_the_exact_routes_bits(rng):
    points = filling(rng, SWITZERLAND, 600)
    outside = np.zeros(points.shape[1], bool)
    for axis, limits in enumerate([SWITZERLAND[::2], SWITZERLAND[1::2], (-500, 9000)]):
        for limit, away in zip(limits, (-np.inf, np.inf), strict=True):
            chosen = rng.random(outside.size) < 0.08
            points[axis, chosen] = np.nextafter(limit, away)
            outside |= chosen
    same = np.equal(QUICK.forward(*points), TO_SWISS.forward(*points)).all(axis=0)
    assert same.tolist() == outside.tolist()


@pytest.mark.parametrize("bad", [(20, 8), (100, 8), (8, 47), (np.inf, 8)])
@pytest.mark.parametrize("others", [0, 3])
def test_points_outside_get_the_exact_routes_warnings(bad, others):
    lat, lon = np.transpose([(47, 8)] * others + [bad])
    messages = []
    for transformer in (QUICK, TO_SWISS):
        with pytest.warns(gc.DomainWarning) as caught:
            transformer.forward(lat, lon)
        messages.append([(warning.category, str(warning.message)) for warning in caught])
    assert messages[0] == messages[1]


def test_an_unchanged_height_keeps_its_bits(rng):
    scene = gc.Transformer(32632, 3857, tolerance=1e-3, region=(4e5, 5.2e6, 5e5, 5.3e6))
    h = rng.uniform(0, 4000, 100)
    assert is_fitted(scene)[0]
    assert (scene.forward(4.5e5, 5.25e6, h)[2] == h).all()


def test_an_idle_epoch_is_still_checked():
    assert QUICK.forward(47, 8, 500, 2020) == QUICK.forward(47, 8, 500)
    with pytest.warns(gc.DomainWarning, match="the epoch is not a decimal year"):
        assert np.isnan(QUICK.forward(47, 8, 500, 20200101)).all()


SMALL = 46, 7, 46.1, 7.1


@pytest.mark.filterwarnings("ignore::geodcore.DomainWarning")
@pytest.mark.parametrize(
    ("source", "target", "options", "reason"),
    [
        (4326, 2056, {"shift": GRID, "region": SMALL}, "not smooth: it has a grid"),
        (4326, 2056, {"target_geoid": "EGM96", "region": SMALL}, "not smooth: it has a grid"),
        (4326, 2056, {"source_geoid": "EGM96", "region": SMALL}, "not smooth: it has a geoid"),
        (4326, 2056, {"method": "iterative"}, "varying number of rounds"),
        ("ITRF2014", 2056, {}, "changes with the epoch"),
        (4326, 32660, {"region": (10, 179, 11, -179)}, "crosses the antimeridian"),
        (32660, 4326, {"region": (7e5, 1e6, 9e5, 1.2e6)}, "such as the antimeridian"),
        (4326, 32632, {"region": (0, 6, 84, 12)}, "too large"),
        (4326, 2056, {"region": (43, 7, 44, 8)}, "far outside the area of use"),
        (4326, 4978, {}, "give a region"),
        (4978, 2056, {}, "x, y and z have no region"),
        (4326, 4978, {"region": SMALL}, "would not be quicker"),
        pytest.param(4269, 5070, {}, "would not be quicker", marks=planned),
        pytest.param(3413, 4326, {"region": (-9, -9, 9, 9)}, "meets a pole", marks=planned),
        pytest.param(4326, "ESRI:54030", {"region": SMALL}, "pieced together", marks=planned),
        pytest.param(4230, 4326, {"planner": "proj"}, "border between", marks=planned),
    ],
)
def test_where_the_exact_route_stays(rng, source, target, options, reason):
    transformer = gc.Transformer(source, target, tolerance=1e-6, **options)
    assert re.match(f"the exact route, because .*{reason}", reports(transformer)[0])
    points = (*filling(rng, options.pop("region", SMALL), 50), 2020)
    exact = gc.Transformer(source, target, **options)
    np.testing.assert_array_equal(transformer.forward(*points), exact.forward(*points))


@pytest.mark.parametrize("depth", [1e-3, 1.0, 1e3])
def test_a_cut_that_only_grazes_the_region(depth):
    """The antimeridian bulges into the middle of an edge by so many metres."""
    edge = gc.Transformer(4326, 32660).forward(0, 180)[0] - depth
    region = edge, -1.3e5, edge + 5e4, 0.9e5
    quick = gc.Transformer(32660, 4326, tolerance=1e-3, region=region)
    assert quick.forward(edge, 0)[1] == pytest.approx(180 - depth / 111e3, abs=1e-4)


@planned
def test_polynomials_stop_at_a_border_between_operations(rng):
    """The shift for France reaches down to 41.15° N, and the border itself is its own."""
    exact = gc.Transformer(4230, 4326, planner="proj")
    lat = [np.nextafter(41.15, 0), 41.15]
    for region, limits, fitted in [
        ((41, 4.5, 43, 7), "41.15 to 43,", [False, True]),
        ((39, 4.5, 41.3, 7), "39 to 41.15,", [True, False]),
    ]:
        quick = assert_holds(rng, 4230, 4326, region, 1e-3, planner="proj")
        found, expected = quick.forward(lat, 5), exact.forward(lat, 5)
        assert limits in reports(quick)[0]
        assert np.not_equal(found, expected).any(axis=0).tolist() == fitted
        assert metres_apart(quick.target, found, expected) <= 1e-3


def test_bounds_and_velocities_are_exact():
    rough = gc.Transformer("WGS84", "LV95", tolerance=1.0)
    assert rough.bounds(*SMALL) == TO_SWISS.bounds(*SMALL)
    point = 47, 8, 0, 0.01, 0.02, 0.03, 2020
    assert rough.forward_velocity(*point) == TO_SWISS.forward_velocity(*point)


def test_copies_and_operations_give_the_same_bits(rng):
    points = filling(rng, (45, 5, 48, 11), 200)
    expected = QUICK.forward(*points)
    for_dask = pickle.loads(pickle.dumps(QUICK._forward.get(3)))
    np.testing.assert_array_equal(pickle.loads(pickle.dumps(QUICK)).forward(*points), expected)
    np.testing.assert_array_equal(for_dask.run(tuple(points), None, 1), expected)
    np.testing.assert_array_equal(gc.Operation(QUICK.forward)(*points), expected)
    assert (QUICK.tolerance, QUICK.region) == (1e-6, SWITZERLAND)


@pytest.mark.any_level
@pytest.mark.parametrize(
    ("source", "options", "error", "message"),
    [
        (4326, {"tolerance": 1e-9}, ValueError, "at least 1e-07 m, not 1e-09: the rounding"),
        (4326, {"tolerance": 0}, ValueError, "tolerance must be positive"),
        (4326, {"tolerance": np.nan}, ValueError, "tolerance must be finite"),
        (4326, {"tolerance": "1 mm"}, TypeError, "tolerance must be a plain real number"),
        (4326, {"region": SMALL}, ValueError, "no effect without a tolerance"),
        (4326, {"tolerance": 1, "region": (1, 2, 3)}, ValueError, "region must be 4 numbers"),
        (4326, {"tolerance": 1, "region": (47, 7, 46, 8)}, ValueError, r"\(a_min, b_min, a_max"),
        (4326, {"tolerance": 1, "region": (100, 7, 101, 8)}, ValueError, "beyond a pole"),
        (32632, {"tolerance": 1, "region": (1, 4, 3, 2)}, ValueError, r"\(a_min, b_min, a_max"),
        (4978, {"tolerance": 1, "region": SMALL}, ValueError, "means nothing in WGS 84"),
    ],
)
def test_refusals(source, options, error, message):
    with pytest.raises(error, match=message):
        gc.Transformer(source, 2056, **options)


@pytest.mark.any_level
@pytest.mark.parametrize("source", [4326, 32632])
@pytest.mark.parametrize("size", [0.0, 1e-300, 1e300, 1.7e308])
@pytest.mark.parametrize("tolerance", [1e-7, 1e300])
def test_extreme_regions_and_tolerances(source, size, tolerance):
    point = gc.Transformer(4326, source).forward(47, 8)
    region = point[0], point[1] - size, point[0], point[1] + size
    found = gc.Transformer(source, 2056, tolerance=tolerance, region=region).forward(*point)
    assert np.abs(np.subtract(found, TO_SWISS.forward(47, 8))).max() <= max(tolerance, 1e-7)
