"""Where PROJ has several operations, each point gets the one that PROJ gives it."""

import pickle

import numpy as np
import pytest
from grid_files import ntv2, subgrid

import geodcore as gc

pyproj = pytest.importorskip("pyproj")
pytestmark = pytest.mark.filterwarnings("ignore::geodcore.AccuracyWarning")
far_too = pytest.mark.filterwarnings("ignore::geodcore.AreaWarning")


def peer(source, target):
    return pyproj.Transformer.from_crs(pyproj.CRS(source).to_3d(), pyproj.CRS(target).to_3d())


@pytest.fixture(scope="module")
def ed50():
    return gc.Transformer(4230, 4326, planner="proj"), peer(4230, 4326)


def scattered(rng, lat, lon, count=3000):
    return rng.uniform(*lat, count), rng.uniform(*lon, count), rng.uniform(0, 2000, count)


def assert_same_place(found, expected):
    np.testing.assert_allclose(found[:2], expected[:2], rtol=0, atol=1e-9)
    np.testing.assert_allclose(found[2], expected[2], rtol=0, atol=1e-4)


@far_too
def test_the_regions_of_ed50(ed50, rng):
    ours, theirs = ed50
    points = scattered(rng, (20, 86), (-20, 52))
    assert_same_place(ours.forward(*points), theirs.transform(*points))
    assert_same_place(ours.inverse(*points), theirs.transform(*points, direction="INVERSE"))


@far_too
def test_the_edges_of_regions(ed50):
    ours, theirs = ed50
    lat, lon = np.meshgrid([34.88, 47.42, 57.8, 62, 63.89], [-9.56, -4.87, 10.86, 17.17, 31.59])
    assert_same_place(ours.forward(lat, lon), theirs.transform(lat, lon, 0 * lat))


@far_too
def test_a_point_does_not_depend_on_its_neighbours(ed50, rng):
    lat, lon, h = scattered(rng, (30, 70), (-12, 35), 300)
    lat[::50], lon[1::7] = np.nan, lon[1::7] + 360
    together = ed50[0].forward(lat, lon, h)
    alone = [ed50[0].forward(*point) for point in zip(lat, lon, h, strict=True)]
    np.testing.assert_array_equal(np.transpose(together), alone)


def test_a_longitude_may_be_a_turn_off(ed50):
    assert ed50[0].forward(40, 356) == pytest.approx(ed50[0].forward(40, -4), abs=1e-8)


@far_too
@pytest.mark.any_level
def test_regions_in_another_unit(ed50, rng):
    lat, lon, h = scattered(rng, (36, 70), (-9, 30))
    found = gc.Transformer(4230, 4326, planner="proj", unit="rad").forward(
        *np.radians([lat, lon]), h
    )
    assert_same_place([*np.degrees(found[:2]), found[2]], ed50[0].forward(lat, lon, h))


@far_too
@pytest.mark.any_level
@pytest.mark.parametrize("source", [4978, 23031])
def test_regions_from_ecef_and_from_a_map(rng, source):
    target = 4230 if source == 4978 else 4326
    start = peer(4326, source).transform(*scattered(rng, (37, 70), (-4, 10)))
    found = gc.Transformer(source, target, planner="proj").forward(*start)
    assert_same_place(found, peer(source, target).transform(*start))


@far_too
@pytest.mark.any_level
def test_regions_that_only_probing_reveals(rng):
    """Without the grids, PROJ goes from NAD27 to NAD83 through WGS 84, by some twenty shifts."""
    points = scattered(rng, (10, 80), (-180, -50), 5000)
    assert_same_place(
        gc.Transformer(4267, 4269).forward(*points), peer(4267, 4269).transform(*points)
    )


def test_a_point_outside_a_grid_takes_the_next_best(tmp_path):
    corner = subgrid("corner", "NONE", 50, 52, 8, 10, 1, lambda lat, lon: (1 / 1024, -1 / 512))
    (tmp_path / "BETA2007.gsb").write_bytes(ntv2([corner]))
    lat, lon = np.tile([51, 48.5, 51.5], 50), np.tile([9, 11, 12], 50)
    found = np.array(gc.Transformer(4314, 4326, grids=tmp_path).forward(lat, lon))
    expected = np.array(peer(4314, 4326).transform(lat, lon, 0 * lat))
    expected[:, ::3] = [[51 + 1 / 1024], [9 - 1 / 512], [0]]
    assert_same_place(found, expected)


def test_a_ballpark_shift_for_some_points_is_reported(ed50):
    with pytest.warns(gc.AreaWarning, match=r"1 of 3 points .* index 1 .* ballpark"):
        lat, _, _ = ed50[0].forward([48, 30, 60], [2, -12, 10])
    assert lat[1] == 30


def test_the_cause_of_a_failure_is_found_within_a_region(ed50):
    with pytest.warns(gc.DomainWarning, match="index 1 .* latitude is beyond"):
        lat, _, _ = ed50[0].forward([48, 91], 2)
    assert np.isnan(lat).tolist() == [False, True]


def test_the_steps_survive_pickling_as_in_a_dask_graph(ed50):
    copy = pickle.loads(pickle.dumps(ed50[0]._forward.get(3)))
    assert copy.run((48.0, 2.0, 0.0), None, 1) == ed50[0].forward(48, 2)


@pytest.mark.any_level
def test_no_choice_is_made_where_one_operation_always_wins():
    transformer = gc.Transformer(4326, 28992)
    assert len(transformer.pipelines) > 1
    assert "choice.dispatch" not in [step.kernel for step in transformer._forward.get(3).steps]


def families(transformer):
    (step,) = transformer._forward.get(3).steps
    return step.tables["kin"][:, 0].tolist()


def test_operations_that_differ_only_in_their_warnings_run_together(rng):
    """To ETRS89, the shift is zero in Europe, and ballpark around it."""
    transformer = gc.Transformer(4326, 3035)
    assert set(families(transformer)) == {0}
    lat, lon, h = scattered(rng, (26, 44), (-24, 10), 500)
    with pytest.warns(gc.AreaWarning) as caught:
        together = transformer.forward(lat, lon, h)
    northing, easting, _ = peer(4326, 3035).transform(lat, lon, h)
    np.testing.assert_allclose(together[:2], [easting, northing], rtol=0, atol=1e-6)
    box = pyproj.crs.CoordinateOperation.from_epsg(1149).area_of_use
    outside = (lat < box.south) | (lon < box.west)
    assert 100 < outside.sum() < 400
    assert str(caught[0].message).startswith(
        f"{outside.sum()} of 500 points converted, but may be meaningless, "
        f"the first at index {outside.argmax()} "
    )


def test_operations_with_other_numbers_stay_apart():
    assert len(set(families(gc.Transformer(4230, 4326, planner="proj")))) > 10
