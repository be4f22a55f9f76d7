import gc as collector
import pickle
import runpy
import struct
import subprocess
import sys
import tracemalloc
import zlib
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from grid_files import gtx, hill, nodes, ntv2

import geodcore as gc
from geodcore._operations.grids import egm96

EGM96 = gc.Geoid("EGM96")
HILL = gtx(nodes(hill))


def test_the_three_heights():
    assert EGM96.above_geoid(54.44, 9.88, 100) == pytest.approx(60.397, abs=5e-4)
    assert EGM96.above_ellipsoid(54.44, 9.88, 60.397) == pytest.approx(100, abs=5e-4)
    assert EGM96.undulation(54.44, 9.88) == pytest.approx(39.603, abs=5e-4)


@pytest.mark.parametrize(("unit", "turn"), [("deg", 360), ("gon", 400), ("rad", 2 * np.pi)])
def test_units_and_whole_turns(unit, turn):
    lon = (9.88 / 360 + np.array([0, 1, -1, 1000])) * turn
    assert EGM96.undulation(54.44 / 360 * turn, lon, unit=unit) == pytest.approx(39.603, abs=5e-4)


def test_egm96_against_proj(rng, grid_dir):
    pyproj = pytest.importorskip("pyproj")
    path = grid_dir / "egm96_15.gtx"
    lat, lon = np.clip(rng.uniform((-95, -190), (95, 190), (50_000, 2)), (-90, -180), (90, 180)).T
    lon[:500] = rng.uniform(179.75, 180, 500)
    proj = pyproj.Transformer.from_pipeline(f"+proj=vgridshift +grids={path}")
    theirs = proj.transform(lon, lat, np.zeros_like(lat))[2]
    assert np.abs(EGM96.above_geoid(lat, lon, 0) - theirs).max() <= 0.00050001
    assert np.abs(gc.Geoid(path).above_geoid(lat, lon, 0) - theirs).max() < 1e-9


@pytest.mark.any_level
def test_egm96_is_what_its_script_packs(grid_dir):
    script = runpy.run_path(Path(__file__).parents[2] / "tools" / "pack_egm96.py")
    packed = script["pack"]((grid_dir / "egm96_15.gtx").read_bytes())
    assert zlib.decompress(packed) == zlib.decompress(Path(egm96.PATH).read_bytes())


@pytest.mark.any_level
def test_egm96_needs_no_extra_and_is_read_on_first_use():
    program = """if True:
        import sys, tracemalloc
        sys.modules.update(pyproj=None, tifffile=None, imagecodecs=None)
        from geodcore import Geoid
        tracemalloc.start()
        geoid = Geoid("egm96")
        before = tracemalloc.get_traced_memory()[0]
        print(round(geoid.undulation(54.44, 9.88), 3), before < 1e5)
    """
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "39.603 True\n"


def test_gtx_edges_included(rng, saved):
    lat, lon = np.clip(rng.uniform((44, 4), (49, 12), (500, 2)), (45, 5), (48, 11)).T
    geoid = gc.Geoid(saved(HILL, "hill.gtx"))
    assert geoid.undulation(lat, lon) == pytest.approx(hill(lat, lon), abs=1e-12)
    with pytest.warns(gc.DomainWarning, match=r"2 of 3 .* index 1 .* outside the grid hill\.gtx"):
        heights = geoid.above_geoid([46, 44.99999, 46], [6, 6, 11.00001], 0)
    assert np.isnan(heights).tolist() == [False, True, True]


@pytest.mark.parametrize("west", [177, -183, 537, 235])
def test_longitudes_beyond_the_antimeridian(saved, west):
    geoid = gc.Geoid(saved(gtx(nodes(hill), west=west), "hill.gtx"))
    east = np.linspace(0, 6, 25)
    lon = (west + east + 180) % 360 - 180
    assert geoid.undulation(46.1, lon) == pytest.approx(hill(46.1, 5 + east), abs=1e-12)


@pytest.mark.parametrize("columns", [4, 5])
@pytest.mark.parametrize("west", [0, -180, 45])
def test_a_global_grid_closes(saved, west, columns):
    values = np.array([[7] * 5, [0, 10, 20, 30, 0], [9] * 5])[:, :columns]
    geoid = gc.Geoid(saved(gtx(values, -90, west, 90), "globe.gtx"))
    lon = west + np.array([0, 270, 315, -9, 360])
    assert geoid.undulation(0, lon) == pytest.approx([0, 30, 15, 3, 0], abs=1e-12)
    assert geoid.undulation([-90, 90], 123) == pytest.approx([7, 9], abs=1e-12)


@pytest.mark.parametrize("void", [-88.8888, np.nan, -2147479936, 9999])
def test_corners_without_data_are_left_out(saved, void):
    values = np.array([[10, 20, void, void], [30, void, void, void]])
    geoid = gc.Geoid(saved(gtx(values, 0, 0, 1), "coast.gtx"))
    assert geoid.undulation(0.5, [0.5, 1.5]) == pytest.approx([20, 20], abs=1e-12)
    with pytest.warns(gc.DomainWarning, match=r"2 of 2 .* where there is no data"):
        assert np.isnan(geoid.undulation([0.5, 1], [2.5, 1])).all()


def header(*fields):
    return struct.pack(">4d2i", *fields) + HILL[40:]


@pytest.mark.any_level
@pytest.mark.parametrize(
    ("data", "fault"),
    [
        (b"", "truncated"),
        (HILL[:-1], "truncated: 7 × 13 nodes make 404 bytes, not 403"),
        (HILL + bytes(4), "longer than its header says"),
        (header(45, 5, 1e-6, 1e-6, 2**31 - 1, 2**31 - 1), "the limit is 268,435,456"),
        (header(-90, 0, 1 / 60, 1 / 60, 10801, 21600), "truncated"),
        (header(45, 5, 0.5, 0.5, -7, -13), "-7 × -13 nodes"),
        (header(45, 5, 0.5, 0.5, 1, 91), "needs 2 × 2"),
        (header(45, 5, -0.5, 0.5, 7, 13), "spacing"),
        (header(np.nan, 5, 0.5, 0.5, 7, 13), "extent is impossible"),
        (header(89, 5, 0.5, 0.5, 7, 13), "extent is impossible"),
        (b"lat,lon,N\n" * 50, "the limit"),
        (ntv2(), "not a grid of heights: NTv2 files hold shifts"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_faulty_files(saved, data, fault):
    with pytest.raises(ValueError, match=rf"hill\.gtx is .*{fault}"):
        gc.Geoid(saved(data, "hill.gtx"))


@pytest.mark.any_level
def test_wrong_models(saved, tmp_path):
    with pytest.raises(ValueError, match=r"unknown geoid 'EGM2008'.*pyproj sync"):
        gc.Geoid("EGM2008")
    with pytest.raises(FileNotFoundError, match=r"absent\.gtx does not exist"):
        gc.Geoid(tmp_path / "absent.gtx")
    with pytest.raises(ValueError, match="not a regular file"):
        gc.Geoid(tmp_path)
    with pytest.raises(TypeError, match="model must be"):
        gc.Geoid(96)
    with pytest.raises(ValueError, match=r"not a grid of shifts .* GTX files hold heights"):
        gc.GridShift(saved(HILL, "hill.gtx"))


@pytest.mark.any_level
def test_a_pickle_holds_the_name_or_the_absolute_path(saved, tmp_path, monkeypatch):
    path = saved(HILL, "hill.gtx")
    monkeypatch.chdir(tmp_path)
    geoids = gc.Geoid("hill.gtx"), gc.Geoid("egm96"), gc.Geoid("us_nga_egm96_15.tif")
    assert [geoid.model for geoid in geoids] == [str(path), "EGM96", "EGM96"]
    monkeypatch.undo()
    for geoid in geoids:
        height = geoid.undulation(46, 7)
        assert len(data := pickle.dumps(geoid)) < 100 + len(geoid.model)
        assert pickle.loads(data).undulation(46, 7) == height


@pytest.mark.any_level
@pytest.mark.parametrize("protocol", [4, 5])
def test_a_task_of_a_dask_graph_carries_its_nodes(saved, protocol):
    geoid = gc.Geoid(saved(HILL, "hill.gtx"))
    data = pickle.dumps(geoid._conversions.get("undulation", "deg"), protocol)
    assert nodes(hill).tobytes() in data
    assert pickle.loads(data).run((46, 6), None, 1) == hill(46, 6)


@pytest.mark.any_level
def test_a_grid_is_held_once_and_only_while_in_use(saved):
    path = saved(gtx(np.ones((1000, 1000)), 0, 0, 0.01), "large.gtx")

    def used(_):
        geoid = gc.Geoid(path)
        assert geoid.undulation(1, 1) == geoid.above_ellipsoid(1, 1, 0) == 1
        return geoid

    tracemalloc.start()
    try:
        with ThreadPoolExecutor(4) as pool:
            geoids = list(pool.map(used, range(8)))
        held, peak = tracemalloc.get_traced_memory()
        geoids.clear()
        collector.collect()
        left = tracemalloc.get_traced_memory()[0]
    finally:
        tracemalloc.stop()
    assert 4e6 < held < 4.3e6
    assert peak < 5.5e6
    assert left < 3e5


@pytest.mark.any_level
def test_a_rewritten_file_is_read_again(saved):
    geoids = [gc.Geoid(saved(gtx(np.full((2, 2), n)), "flat.gtx")) for n in range(5)]
    assert [geoid.undulation(45, 5) for geoid in geoids] == [0, 1, 2, 3, 4]
