"""+proj=ob_tran: latitude and longitude about another pole, and maps of them."""

import numpy as np
import oracle
import pytest
from projections.views_oracle import View, rotated

import geodcore as gc

BOUND = 20e-9
# +o_lat_p, +o_lon_p and +lon_0.
POLES = [(39.25, 0, 18), (37.5, 10, 357.5), (0, -30, 0), (-25, 180, -100), (90, 0, 0), (130, 5, 7)]
TO_DEGREES = "+step +proj=unitconvert +xy_in=rad +xy_out=deg"


def text_of(pole, onto="longlat"):
    lat, lon, meridian = pole
    return f"+proj=ob_tran +o_proj={onto} +o_lat_p={lat} +o_lon_p={lon} +lon_0={meridian}"


def in_degrees(pole):
    return gc.Pipeline(f"+proj=pipeline +step {text_of(pole)} {TO_DEGREES}")


def apart(one, other):
    """Metres between two pairs of latitude and longitude."""
    return oracle.distance(*(oracle.ecef(*point, 0, gc.WGS84) for point in (one, other)))


def anywhere(rng, count):
    return rng.uniform((-90, -180), (90, 180), (count, 2))


@pytest.mark.parametrize("pole", POLES)
def test_both_ways_against_the_oracle(rng, pole):
    rotation = in_degrees(pole)
    new_pole = rotation.inverse(0, 90)[1::-1]
    beside = new_pole[0] - np.copysign(1e-9, new_pole[0]), new_pole[1]
    for lat, lon in [*anywhere(rng, 15), (90, 0), (-90, 20), new_pole, beside]:
        there = rotation.forward(lon, lat)[1::-1]
        assert abs(there[1]) <= 180
        assert apart(there, rotated(lat, lon, *pole)) <= BOUND
        back = rotation.inverse(*there[::-1])[1::-1]
        assert apart(there, rotated(*back, *pole)) <= BOUND


def test_over_another_projection(rng):
    pole = POLES[1]
    projection = gc.Pipeline(text_of(pole, "moll +x_0=1e6 +ellps=WGS84"))
    exact = View("moll", gc.WGS84, x_0=1e6)
    for lat, lon in anywhere(rng, 10):
        x, y, _ = projection.forward(lon, lat)
        assert oracle.distance((x, y), exact.forward(*rotated(lat, lon, *pole))) <= BOUND
        assert apart(projection.inverse(x, y)[1::-1], (lat, lon)) <= 2 * BOUND
    with pytest.warns(gc.DomainWarning, match="off the map"):
        assert np.isnan(projection.inverse(0, 1e7)).all()


def test_rotated_angles_are_radians_at_an_end_and_lead_on_past_a_pole():
    bare, rotation = gc.Pipeline(text_of(POLES[0])), in_degrees(POLES[0])
    assert np.degrees(bare.forward(8, 47)[:2]) == pytest.approx(rotation.forward(8, 47)[:2])
    assert rotation.inverse(10, 100) == pytest.approx(rotation.inverse(-170, 80))


@pytest.mark.any_level
@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("+o_lat_p=10", r"needs \+o_proj"),
        ("+o_proj=moll", r"needs \+o_lat_p"),
        ("+o_proj=moll +o_lon_p=10", r"needs \+o_lat_p"),
        ("+o_proj=moll +o_alpha=10 +o_lat_c=90", "o_lat_c"),
        ("+o_proj=moll +o_alpha=10 +o_lat_p=40", "o_lat_p"),
        ("+o_proj=moll +o_lat_p=10 +h=3", r"\+h=3"),
        ("+o_proj=ob_tran +o_lat_p=10", "o_proj=ob_tran"),
        ("+o_proj=utm +zone=3 +o_lat_p=10", "o_proj=utm"),
        ("+o_proj=helmert +o_lat_p=10", "o_proj=helmert"),
    ],
)
def test_impossible_parameters(text, message):
    with pytest.raises(ValueError, match=message):
        gc.Pipeline(f"+proj=ob_tran {text}")


@pytest.mark.any_level
@pytest.mark.parametrize(
    "text",
    [
        "longlat +o_lat_p=37.5 +lon_0=357.5 +to_meter=0.0174532925199433 +x_0=5 +lon_wrap=180",
        "latlon +o_lat_p=-30 +o_lon_p=170 +lon_0=40 +over",
        "latlong +o_lat_p=30 +pm=paris +towgs84=100,20,3 +ellps=intl +axis=wsu",
        "lonlat +o_lat_p=30 +geoc",
        "longlat +o_alpha=130 +o_lat_c=35 +o_lon_c=-20",
        "longlat +o_alpha=90",
        "longlat +o_lat_1=20 +o_lon_1=10 +o_lat_2=50 +o_lon_2=80",
        "longlat +o_lat_1=-20 +o_lon_1=100 +o_lat_2=5 +o_lon_2=-60",
        "longlat +o_lat_1=20 +o_lon_1=100 +o_lat_2=-45 +o_lon_2=60",
        "moll +o_lat_p=45 +o_lon_p=-90 +lon_0=-90 +x_0=7 +units=km",
        "robin +o_lat_p=45 +o_lon_p=100 +over",
        "eqc +o_lat_p=20 +lat_ts=30 +lat_0=5",
        "merc +o_lat_p=0 +k=0.9 +y_0=100",
        "sinu +o_lat_p=60 +lon_0=10",
        "laea +o_lat_p=60 +lat_0=30 +lon_0=10 +R=6e6",
        "lcc +o_lat_p=60 +lat_1=10 +lat_2=20 +R=6e6 +y_0=5",
    ],
)
def test_parameters_mean_what_they_mean_in_proj(rng, text):
    pyproj = pytest.importorskip("pyproj")
    text = f"+proj=ob_tran +o_proj={text}"
    ours = gc.Pipeline(text, proj_version=pyproj.PROJ_VERSION)
    theirs = pyproj.Transformer.from_pipeline(text)
    lat, lon = anywhere(rng, 100).T
    there = theirs.transform(lon, lat, np.zeros(100))
    np.testing.assert_allclose(ours.forward(lon, lat)[:2], there[:2], rtol=1e-10, atol=1e-10)
    back = theirs.transform(*there, direction="INVERSE")
    np.testing.assert_allclose(ours.inverse(*there)[:2], back[:2], rtol=0, atol=1e-7)


@pytest.mark.any_level
@pytest.mark.parametrize(
    "system",
    [
        {
            "grid_mapping_name": "rotated_latitude_longitude",
            "grid_north_pole_latitude": 39.25,
            "grid_north_pole_longitude": -162.0,
            "north_pole_grid_longitude": 10.0,
            "earth_radius": 6371229.0,
        },
        {
            "grid_mapping_name": "geostationary",
            "perspective_point_height": 35786023.0,
            "sweep_angle_axis": "x",
            "longitude_of_projection_origin": -5.0,
        },
        # As Cartopy's RotatedPole writes it.
        "+ellps=WGS84 +a=6378137 +proj=ob_tran +o_proj=latlon +o_lon_p=0 +o_lat_p=37.5 "
        "+lon_0=357.5 +to_meter=111319.4907932736 +no_defs",
    ],
)
def test_the_strings_that_proj_plans(rng, system):
    pyproj = pytest.importorskip("pyproj")
    crs = pyproj.CRS.from_cf(system) if isinstance(system, dict) else pyproj.CRS(system)
    points = rng.uniform((30, -20), (60, 30), (50, 2)).T
    for ends in ((4326, crs), (crs, 4326)):
        theirs = pyproj.Transformer.from_crs(*ends)
        found, points = gc.Pipeline(theirs.definition).forward(*points), theirs.transform(*points)
        np.testing.assert_allclose(found[:2], points, rtol=1e-11, atol=1e-11)
