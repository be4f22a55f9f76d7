"""A Transformer for systems that were seen before is built from memory, but never a stale one."""

import os
import shutil
import struct
from unittest import mock

import numpy as np
import pytest
from watching import on_our_kernels

pyproj = pytest.importorskip("pyproj")
from geodcore._proj import standin  # noqa: E402
from geodcore._proj.lookup.library import settings  # noqa: E402
from geodcore.compat._pyproj import links, transformer  # noqa: E402
from geodcore.compat.pyproj import Proj, Transformer  # noqa: E402

pytestmark = pytest.mark.any_level
GEOID = "egm96_15.gtx"  # PROJ's older name for the grid of EPSG:5773


@pytest.fixture(autouse=True)
def _forget():
    links._place.cache_clear()


@pytest.fixture
def folder(tmp_path):
    """An empty one among pyproj's data folders."""
    before = pyproj.datadir.get_data_dir()
    if pyproj.Transformer.from_crs(4979, "EPSG:4326+5773").transform(47, 8, 0)[2]:
        pytest.skip("pyproj has a grid of EGM96")
    pyproj.datadir.append_data_dir(tmp_path)
    yield tmp_path
    pyproj.datadir.set_data_dir(before)


def spy(owner, name):
    return mock.patch.object(owner, name, autospec=True, side_effect=getattr(owner, name))


def write_geoid(path, height):
    header = struct.pack(">4d2i", -90, -180, 90, 90, 3, 5)
    path.write_bytes(header + np.full(15, height, ">f4").tobytes())


def height_of_zero(*systems):
    ours = Transformer.from_crs(*(systems or ("EPSG:4326+5773", 4979)))
    with on_our_kernels():
        return ours.transform([47.0], [8.0], [0.0])[2][0]


@pytest.mark.parametrize("target", [32632, "EPSG:3035", pyproj.CRS(2056)], ids=str)
def test_a_pair_seen_before_costs_no_search_and_no_compiling(target):
    expected = Transformer.from_crs(4326, target).transform(47, 8)
    with (
        spy(pyproj.transformer.TransformerFromCRS, "__call__") as search,
        spy(pyproj.CRS, "__init__") as parse,
        spy(standin, "recipe_like_pyproj") as compiling,
        spy(standin, "plan_like_pyproj") as planning,
        on_our_kernels(),
    ):
        assert Transformer.from_crs(4326, target).transform(47, 8) == expected
    assert [each.call_count for each in (search, parse, compiling, planning)] == [0] * 4


def test_a_proj_seen_before_is_not_compiled_again():
    expected = Proj(32632)(8, 47)
    with spy(standin, "recipe_like_pyproj") as compiling, on_our_kernels():
        assert Proj("EPSG:32632")(8, 47) == expected
    assert not compiling.called


def test_each_option_has_its_own_plan():
    spain = pyproj.aoi.AreaOfInterest(-5, 37, 3, 43)
    for target, options in [
        *((3857, o) for o in ({}, {"always_xy": True}, {"always_xy": True, "force_over": True})),
        *((4230, o) for o in ({}, {"area_of_interest": spain}, {"accuracy": 3})),
    ] * 2:
        point = (200, 50) if options.get("always_xy") else (52, 5)
        theirs = pyproj.Transformer.from_crs(4326, target, **options).transform(*point)
        with on_our_kernels():
            ours = Transformer.from_crs(4326, target, **options).transform(*point)
        assert ours == pytest.approx(theirs, rel=1e-12)


@pytest.mark.parametrize("direction", ["FORWARD", "INVERSE"])
def test_the_first_points_need_no_plan_and_get_the_same_results(direction, rng):
    lon, lat = rng.uniform((-8, 36), (10, 62), (transformer.LONE_POINTS, 2)).T
    ours = Transformer.from_crs(4326, 23031, always_xy=True)
    given = (lon, lat) if direction == "FORWARD" else pyproj.Proj(23031)(lon, lat)
    with spy(standin, "plan_like_pyproj") as planning, on_our_kernels():
        first = [ours.transform(*point, direction=direction) for point in zip(*given, strict=True)]
        assert not planning.called
        ours.transform(5, 50)
        assert planning.call_count == 1
        later = ours.transform(*given, direction=direction)
        assert planning.call_count == 1
    np.testing.assert_allclose(np.transpose(first), later, rtol=2e-15, atol=2e-14)


def test_each_object_has_its_own_last_operation():
    spain, norway, unused = (Transformer.from_crs(4326, 4230) for _ in range(3))
    theirs = pyproj.Transformer.from_crs(4326, 4230)
    spain.transform(40, -3)
    norway.transform(60, 10)
    for ours, point in ((spain, (40, -3)), (norway, (60, 10))):
        theirs.transform(*point)
        assert ours.get_last_used_operation() == theirs.get_last_used_operation()
    with pytest.raises(pyproj.exceptions.ProjError, match="Last used operation not found"):
        unused.get_last_used_operation()


def test_the_memory_is_bounded():
    for offset in range(links.CAPACITY + 10):
        links.link_of(Transformer.from_pipeline(f"+proj=affine +xoff={offset}"))
    assert links._place.cache_info().currsize == links.CAPACITY


def test_a_warning_is_given_each_time():
    for _ in range(2):
        with pytest.warns(FutureWarning, match="init="):
            Transformer.from_crs("+init=epsg:4326", 3857)


def test_a_grid_that_comes_changes_and_goes(folder):
    assert height_of_zero() == 0
    write_geoid(folder / GEOID, 48)
    assert height_of_zero() == 48
    write_geoid(folder / GEOID, 49)
    os.utime(folder / GEOID, (0, 0))  # the two writes may fall within one tick of the clock
    assert height_of_zero() == 49
    (folder / GEOID).unlink()
    assert height_of_zero() == 0


def test_another_folder(folder, tmp_path_factory):
    other = tmp_path_factory.mktemp("other")
    write_geoid(other / GEOID, 48)
    before = pyproj.datadir.get_data_dir()
    assert height_of_zero() == 0
    pyproj.datadir.append_data_dir(other)
    assert height_of_zero() == 48
    pyproj.datadir.set_data_dir(before)
    assert height_of_zero() == 0


def test_a_grid_outside_the_folders(tmp_path):
    source = f"+proj=longlat +datum=WGS84 +geoidgrids={tmp_path / 'own.gtx'}"
    for height in (48, 49):
        write_geoid(tmp_path / "own.gtx", height)
        assert height_of_zero(source, 4979) == height


def test_an_old_object_keeps_the_operations_that_pyproj_gave_it(folder, grid_dir):
    ours, theirs = (kind.from_crs(4314, 4258) for kind in (Transformer, pyproj.Transformer))
    shutil.copy(grid_dir / "BETA2007.gsb", folder)
    expected = theirs.transform([50.0], [10.0])
    np.testing.assert_allclose(ours.transform([50.0], [10.0]), expected, rtol=0, atol=1e-11)
    with on_our_kernels():
        by_grid = Transformer.from_crs(4314, 4258).transform([50.0], [10.0])
    assert abs(np.subtract(by_grid, expected)).max() > 1e-7


def test_the_network_setting():
    """Nothing is converted, and these systems need no grid, so nothing is fetched."""
    offline = settings()
    assert Transformer.from_crs(4326, 3035).native
    pyproj.network.set_network_enabled(True)
    try:
        assert settings() != offline
        assert not Transformer.from_crs(4326, 3035).native
    finally:
        pyproj.network.set_network_enabled(False)
    assert Transformer.from_crs(4326, 3035).native
