"""A Transformer that first moves each point from its own epoch to another."""

import datetime
import pickle

import numpy as np
import pytest

import geodcore as gc

pytestmark = pytest.mark.any_level
T = gc.Transformer
ALICE_SPRINGS = -23.67, 133.885, 603.0
# In radians a year: Altamimi and others (2023), ITRF2020 plate motion model.
AUST = np.radians(np.array([1.487, 1.175, 1.223]) / 3.6e6)


def test_a_plate_turns_the_point_within_its_frame():
    start = np.array(gc.geodetic_to_ecef(*ALICE_SPRINGS, "GRS 80"))
    transformer = T("ITRF2020", "ITRF2020 ECEF", motion="AUST", target_epoch=2020)
    for epoch in (2026.0, 2020.0, 1994.0):
        expected = start + np.cross(AUST, start) * (2020 - epoch)
        assert transformer.forward(*ALICE_SPRINGS, epoch) == pytest.approx(expected, abs=1e-6)
    assert "motion to the epoch 2020 in ITRF2020: the plate AUST" in transformer.description


@pytest.mark.parametrize("arguments", [{}, {"target_geoid": "EGM96"}, {"source_geoid": "EGM96"}])
def test_the_route_is_taken_at_the_target_epoch(arguments):
    motion = {"motion": "EURA", "target_epoch": 2000}
    point, epochs = (47.0, 8.0, 500.0), np.array([2010.0, 2026.0])
    source = {key: value for key, value in arguments.items() if key == "source_geoid"}
    target = {key: value for key, value in arguments.items() if key == "target_geoid"}
    moved = T("ITRF2014", "ITRF2014", **motion, **source).forward(*point, epochs)
    expected = T("ITRF2014", "LV95", **target).forward(*moved, 2000)
    transformer = T("ITRF2014", "LV95", **motion, **arguments)
    found = transformer.forward(*point, epochs)
    np.testing.assert_allclose(found, expected, rtol=0, atol=1e-5)
    back = transformer.inverse(*found, epochs)
    np.testing.assert_allclose(back, np.transpose([point, point]), rtol=0, atol=1e-7)


def test_a_date_and_a_pickle():
    transformer = T(9990, 9990, motion="aust", target_epoch=datetime.date(2020, 1, 1))
    assert (transformer.motion, transformer.target_epoch) == ("AUST", 2020.0)
    assert pickle.loads(pickle.dumps(transformer)) == transformer != T(9990, 9990)


@pytest.mark.parametrize(
    ("source", "arguments", "words"),
    [
        (9990, {"motion": "AUST"}, "motion= needs target_epoch="),
        (9990, {"target_epoch": 2020}, "target_epoch= needs motion="),
        (9990, {"motion": "AUST", "target_epoch": 20200101}, "from 1800 to 2200"),
        (9990, {"motion": "MOON", "target_epoch": 2020}, "AUST"),
        (4326, {"motion": "AUST", "target_epoch": 2020}, "an ITRF or a realisation of WGS 84"),
        (4258, {"motion": "EURA", "target_epoch": 2020}, "the source is on ETRS89"),
        ("EPSG:9000@2020.0", {}, "give motion= and target_epoch="),
        ("+init=ITRF2014:NOAM", {}, "give motion= and target_epoch="),
    ],
)
def test_refusals(source, arguments, words):
    with pytest.raises(ValueError, match=words):
        T(source, 9990, **arguments)


def test_each_point_needs_its_epoch():
    transformer = T(9990, 9990, motion="AUST", target_epoch=2020)
    with pytest.raises(ValueError, match="move to the epoch 2020, so an epoch is needed"):
        transformer.forward(*ALICE_SPRINGS)
    with pytest.raises(gc.UnsupportedError, match="velocities"):
        transformer.forward_velocity(*ALICE_SPRINGS, 0, 0, 0, 2026)


def test_a_realisation_of_wgs84_to_a_datum_that_proj_plans():
    pyproj = pytest.importorskip("pyproj")
    start = np.array(gc.geodetic_to_ecef(*ALICE_SPRINGS))
    moved = start + np.cross(AUST, start) * (2020 - 2026)
    expected = pyproj.Transformer.from_crs(9753, 7842).transform(*moved, 2020)[:3]
    found = T(9753, 7842, motion="AUST", target_epoch=2020).forward(*start, 2026)
    assert found == pytest.approx(expected, abs=1e-6)


def test_a_velocity_grid_and_its_frame(reference_dir):
    pyproj = pytest.importorskip("pyproj")
    pytest.importorskip("tifffile")
    grid = reference_dir / "models" / "ca_nrc_NAD83v70VG.tif"
    start = gc.geodetic_to_ecef(49.3, -123.1, 50, "GRS 80")
    peer = pyproj.Transformer.from_pipeline(f"+proj=deformation +grids={grid} +dt=-16 +ellps=GRS80")
    transformer = T(8253, 8253, motion=grid.name, target_epoch=2010, grids=grid.parent)
    assert transformer.forward(*start, 2026) == pytest.approx(peer.transform(*start), abs=1e-6)
    with pytest.warns(
        gc.AccuracyWarning, match=r"in NAD83\(CSRS\)v7, but the source is on ITRF2014"
    ):
        T("ITRF2014", "ITRF2014", motion=grid, target_epoch=2010)
