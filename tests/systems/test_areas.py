"""Areas of use, epochs, the choice of a route, and hints for unknown names."""

import re
from itertools import combinations

import numpy as np
import pytest

import geodcore as gc
from geodcore._systems import catalogue, datums
from geodcore._systems.planning import published_shifts as published

pytestmark = pytest.mark.any_level
SYDNEY = gc.geodetic_to_ecef(-33.9, 151.2, 0)
LEGS = [published._leg(*pair) for pair in (*published._STATIC, *published._DYNAMIC)]
BOTH_WAYS = [*LEGS, *(leg.reversed() for leg in LEGS)]
ONWARD = {name: [leg for leg in BOTH_WAYS if leg.source.name == name] for name in datums.DATUMS}
WORLD = (-90, 90, -180, 180)


def box(thing):
    west, south, east, north = thing.area_of_use.bounds
    return south, north, west, east


def test_areas_and_deprecations_are_epsgs():
    pyproj = pytest.importorskip("pyproj")
    if pyproj.database.get_database_metadata("EPSG.VERSION") != "v11.022":
        pytest.skip("areas change from one version of the EPSG dataset to the next")
    for code, entry in catalogue.entries().items():
        crs = pyproj.CRS(code)
        assert (entry.area or WORLD) == box(crs), code
        assert (code in catalogue.DEPRECATED) == crs.is_deprecated, code
        if crs.is_deprecated:
            successors = [str(other.to_epsg()) for other in crs.get_non_deprecated()]
            assert re.findall(r"\d+", catalogue.DEPRECATED[code]) == successors
    for leg in LEGS:
        if leg._code:
            assert leg.area[0] == box(pyproj.crs.CoordinateOperation.from_epsg(leg._code))


def test_a_deprecated_system_works_and_says_so():
    transformer = gc.Transformer(28403, 4284)
    assert transformer.forward(3_500_000, 5_500_000)[1] == pytest.approx(15)
    assert "deprecated by EPSG for EPSG:3333" in transformer.description


@pytest.mark.parametrize(
    ("source", "target", "point", "name"),
    [
        ("ED50", "WGS84", (24.7, 46.7, 0), r"shift from ED50 to WGS 84 \(EPSG:1133\)"),
        ("WGS84", "ED50", (40, 44, 0), "EPSG:1133"),
        ("ECEF", "ED50", gc.geodetic_to_ecef(30, 20, 0), "EPSG:1133"),
        ("ITRF2020 ECEF", "ETRF2000 ECEF", SYDNEY, "ETRF2000"),
        ("ETRF2014 ECEF", "ITRF2008 ECEF", gc.geodetic_to_ecef(50, 44.2, 0), "ETRF2014"),
        ("ETRS89 ECEF", "ECEF", gc.geodetic_to_ecef(31.2, 10, 0), "ETRS89"),
    ],
)
def test_a_shift_outside_its_area_warns(source, target, point, name):
    with pytest.warns(gc.AreaWarning, match=name):
        assert np.isfinite(gc.Transformer(source, target).forward(*point, 2020)).all()


def test_ecef_areas_end_where_geodetic_ones_do():
    frames = gc.Transformer("ITRF2020 ECEF", "ETRF2000 ECEF")
    inside = gc.geodetic_to_ecef([31.3, 86.7, 50, 50], [10, 10, -22, 44], 0)
    assert np.isfinite(frames.forward(*inside, 2020)).all()
    assert np.isfinite(gc.Transformer(9988, 7789).forward(*SYDNEY, 2020)).all()
    with pytest.warns(gc.AreaWarning):
        frames.forward_velocity(*SYDNEY, 0, 0, 0, 2020)


@pytest.mark.parametrize(("source", "target"), [(4326, 2056), (4258, 21781), (9000, 2154)])
def test_nested_areas_cost_two_steps(source, target):
    steps = gc.Transformer(source, target)._forward.get(4).steps
    assert sum(step.kernel.startswith("area.") for step in steps) == 2


@pytest.mark.parametrize("epoch", [20240904, 1799.9, 2200.1, 0, 1.7e9])
def test_an_epoch_that_is_no_year_is_a_bad_point(epoch):
    transformer = gc.Transformer(9989, 7931)
    epochs = [1800, epoch, 2200]
    for convert, point in (
        (transformer.forward, (45, 1, 0)),
        (transformer.inverse, (45, 1, 0)),
        (transformer.forward_velocity, (45, 1, 0, 0, 0, 0)),
    ):
        with pytest.warns(gc.DomainWarning, match="1 of 3 .* not a decimal year from 1800 to 2200"):
            assert np.isnan(convert(*point, epochs)).tolist() == [[False, True, False]] * 3


def ways(start, end, seen=()):
    """Every list of legs from one datum to another."""
    if start == end:
        yield []
    elif len(seen) < 5:
        for leg in ONWARD[start]:
            if leg.target.name not in seen:
                for rest in ways(leg.target.name, end, (*seen, start)):
                    yield [leg, *rest]


def merit(legs):
    """The size of the area where all the legs hold, negated, and their accuracy."""
    south, north, west, east = zip(*(leg.area[0] for leg in legs), strict=True)
    east = [e + 360 * (e < w) for w, e in zip(west, east, strict=True)]
    size = max(0, min(north) - max(south)) * max(0, min(east) - max(west))
    return -size, round(sum(leg.accuracy for leg in legs), 1)


def test_no_way_is_wider_or_more_accurate_than_the_route():
    for start, end in combinations(datums.DATUMS, 2):
        legs = published.shifts_between(datums.DATUMS[start], datums.DATUMS[end])
        assert merit(legs) == min(map(merit, ways(start, end))), (start, end)
        back = published.shifts_between(datums.DATUMS[end], datums.DATUMS[start])
        assert [vars(leg.reversed()) for leg in reversed(back)] == list(map(vars, legs))


@pytest.mark.parametrize("target", [27700, "ED50", "WGS84", "UTM 30N"])
def test_etrf2000_goes_as_etrs89_does(target):
    expected = gc.Transformer("ETRS89", target).forward(52, -1, 0)
    assert gc.Transformer("ETRF2000", target).forward(52, -1, 0, 2026.9) == expected


def test_itrf2020_reaches_britain_without_an_epoch_too():
    transformer = gc.Transformer("ITRF2020", 27700)
    in_etrs89 = gc.Transformer("ITRF2020", "ETRS89").forward(52, -1, 0, 2026.9)
    expected = gc.Transformer("ETRS89", 27700).forward(*in_etrs89)
    assert transformer.forward(52, -1, 0, 2026.9) == pytest.approx(expected, abs=2e-4)
    with pytest.warns(gc.AccuracyWarning, match="without an epoch"):
        result = transformer.forward(52, -1, 0)
    assert result == pytest.approx(gc.Transformer(4326, 27700).forward(52, -1, 0), abs=2e-4)


@pytest.mark.parametrize(
    ("name", "code"),
    [
        ("UTM 30T", 32630),
        ("utm zone 4q", 32604),
        ("UTM 56H", 32756),
        ("UTM 36M", 32736),
        ("UTM 18S", 32718),
        ("UTM 05 north", 32605),
        ("ETRS89 / UTM 32U", 25832),
    ],
)
def test_a_band_names_its_hemisphere(name, code):
    assert catalogue.known_code(name) == code


@pytest.mark.parametrize(
    "name",
    [2263, "EPSG:2065", "UTM 61N", "ED50 / UTM 30S", "NAD83 / UTM 10N", "WGS 72", "Lambert 72"],
)
def test_no_hint_by_like_numbers_or_across_the_equator(name):
    assert "mean" not in catalogue.hint(name)
