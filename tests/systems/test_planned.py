"""What a Transformer takes with pyproj, and what it says when PROJ would be silent."""

import pickle
import subprocess
import sys

import numpy as np
import pytest
from grid_files import ntv2, subgrid

import geodcore as gc

pyproj = pytest.importorskip("pyproj")
pytestmark = pytest.mark.any_level
LAEA = pyproj.CRS(3035)
IN_LAEA = 3962799.451, 2999718.853, 0


@pytest.mark.parametrize(
    ("source", "target", "point", "expected"),
    [
        (4269, 2263, (40.7, -74), (984250.000, 194305.339, 0)),
        (4326, 3031, (-89, 10), (18867.758, 107004.374, 0)),
        ("OGC:CRS84", 3035, (50, 5), IN_LAEA),
    ],
)
def test_values_from_pyproj(source, target, point, expected):
    transformer = gc.Transformer(source, target)
    assert transformer.forward(*point) == pytest.approx(expected, abs=1e-3)
    assert transformer.inverse(*expected)[:2] == pytest.approx(point, abs=1e-7)
    assert transformer.pipelines[0].forward(*point) == pytest.approx(expected, abs=1e-3)


@pytest.mark.parametrize(
    "system",
    [
        *(3035, np.int64(3035), "3035", "epsg:3035", ("EPSG", 3035), "urn:ogc:def:crs:EPSG::3035"),
        *(LAEA, LAEA.to_wkt(), LAEA.to_wkt("WKT1_ESRI"), LAEA.to_json(), LAEA.to_json_dict()),
        "etrs89-extended / laea europe",
        "+proj=laea +lat_0=52 +lon_0=10 +x_0=4321000 +y_0=3210000 +ellps=GRS80 +towgs84=0,0,0",
    ],
    ids=lambda system: str(system)[:20],
)
def test_every_spelling_of_a_system(system):
    transformer = gc.Transformer(4258, system)
    assert transformer.forward(50, 5) == pytest.approx(IN_LAEA, abs=1e-3)
    data = pickle.dumps(transformer)
    assert pickle.loads(data) == transformer
    assert b"geodcore._" not in data
    assert b"pyproj" not in data


@pytest.mark.parametrize(
    ("system", "error", "words"),
    [
        (99999, ValueError, "target 99999 is not a known"),
        ("+proj=nonsense", ValueError, "PROJ says: .*Unknown projection"),
        ("Amersfoort RD", ValueError, "PROJ says: .*RD Old, Amersfoort / RD New"),
        ("Swiss", ValueError, "Did you mean .* nearest name is 'CHTRS95'"),
        ("EPSG:3035\0+5773", ValueError, "NUL"),
        pytest.param("x=" * 10**6, ValueError, "100,000 characters", id="long"),
        (5773, gc.UnsupportedError, "4326\\+5773"),
        ("+proj=bonne +lat_1=10 +datum=WGS84", gc.UnsupportedError, "bonne"),
        ("IAU_2015:49900", gc.UnsupportedError, "celestial body"),
        (3.5, TypeError, "pyproj.CRS"),
    ],
)
def test_refusals(system, error, words):
    with pytest.raises(error, match=words):
        gc.Transformer(4326, system)


def test_who_plans():
    assert gc.Transformer(pyproj.CRS(4326), pyproj.CRS(2056)) == gc.Transformer("WGS84", "LV95")
    built_in, planned = (gc.Transformer(4326, 2056, planner=name) for name in ("auto", "proj"))
    assert (len(built_in.pipelines), len(planned.pipelines), planned.accuracy) == (0, 1, 1)
    assert planned.forward(47, 8, 500) == pytest.approx(built_in.forward(47, 8, 500), abs=1e-6)
    with pytest.raises(ValueError, match="3035 is not a known"):
        gc.Transformer(4326, 3035, planner="catalogue")
    with pytest.raises(ValueError, match="planner must be one of"):
        gc.Transformer(4326, 3035, planner="pyproj")


def test_accuracy_is_the_worst_and_the_description_lists_all():
    transformer = gc.Transformer(4326, 5514)
    assert transformer.accuracy == 6
    assert transformer.description.count("S-JTSK to WGS 84") == len(transformer.pipelines) == 4


def test_a_ballpark_shift_warns():
    with pytest.warns(gc.AccuracyWarning, match="ballpark") as caught:
        transformer = gc.Transformer(4326, "+proj=longlat +ellps=bessel")
    assert caught[0].filename == __file__
    assert (transformer.forward(50, 9), transformer.accuracy) == ((50, 9, 0), None)


def test_a_missing_grid_is_named_and_used_once_it_is_there(tmp_path, monkeypatch):
    with pytest.warns(gc.AccuracyWarning, match="pyproj sync --file de_adv_BETA2007.tif"):
        assert "lacks de_adv_BETA2007.tif" in gc.Transformer(4746, 4326).description
    grid = subgrid("all", "NONE", 50, 52, 9, 13, 1, lambda lat, lon: (1 / 1024, -1 / 512))
    (tmp_path / "BETA2007.gsb").write_bytes(ntv2([grid]))
    expected = pytest.approx((51 + 1 / 1024, 11 - 1 / 512, 0), abs=1e-9)
    transformer = gc.Transformer(4746, 4326, grids=[tmp_path])
    assert pickle.loads(pickle.dumps(transformer)).forward(51, 11) == expected
    monkeypatch.setenv("PROJ_DATA", str(tmp_path))
    assert gc.Transformer(4746, 4326).forward(51, 11) == expected


def test_the_grids_of_a_proj_string():
    with pytest.raises(FileNotFoundError, match=r"absent\.gsb"):
        gc.Transformer(4326, "+proj=longlat +ellps=bessel +nadgrids=absent.gsb")
    with pytest.warns(gc.AccuracyWarning, match=r"absent\.gsb"):
        gc.Transformer(4326, "+proj=longlat +ellps=bessel +nadgrids=@absent.gsb")


def test_proj_is_asked_with_its_network_off(monkeypatch):
    """The switch is a stand-in, so nothing can be fetched whatever happens."""
    switch, seen, group = [True], [], pyproj.transformer.TransformerGroup
    monkeypatch.setattr(pyproj.network, "is_network_enabled", lambda: switch[-1])
    monkeypatch.setattr(pyproj.network, "set_network_enabled", switch.append)
    monkeypatch.setattr(
        pyproj.transformer,
        "TransformerGroup",
        lambda *ends: seen.append(switch[-1]) or group(*ends),
    )
    gc.Transformer(4326, "+proj=merc +datum=WGS84 +lon_0=1.25")
    assert (seen, switch[-1]) == ([False], True)


def test_far_points_warn_in_both_directions():
    transformer = gc.Transformer(4289, 28992)
    with pytest.warns(gc.AreaWarning, match="area of use of Amersfoort.*swapped"):
        far = transformer.forward(5, 52)
    with pytest.warns(gc.AreaWarning, match="area of use of Amersfoort"):
        transformer.inverse(*far)


@pytest.mark.parametrize(("code", "point"), [(2065, (50, 15)), (27561, (49, 2))])
def test_areas_count_from_greenwich(code, point):
    transformer = gc.Transformer(4326, code)
    assert transformer.inverse(*transformer.forward(*point))[:2] == pytest.approx(point, abs=1e-7)


def test_an_operation_that_depends_on_time():
    transformer = gc.Transformer(7912, 7843)
    with pytest.raises(ValueError, match="epoch is needed"):
        transformer.forward(-30, 140)
    expected = pyproj.Transformer.from_crs(7912, 7843).transform(-30, 140, 0, 2026)[:3]
    assert gc.Operation(transformer.forward)(-30, 140, 0, 2026) == pytest.approx(expected, abs=1e-7)
    with pytest.warns(gc.DomainWarning, match="decimal year"):
        transformer.forward(-30, 140, 0, 20240904)
    with pytest.raises(gc.UnsupportedError, match="velocities"):
        transformer.forward_velocity(-30, 140, 0, 0, 0, 0, 2026)


def test_a_shift_or_a_system_of_your_own():
    shift = gc.Helmert((565, 50, 465))
    rd_new = "+proj=sterea +lat_0=52.1561605555556 +lon_0=5.38763888888889 +k=0.9999079"
    rd_new += " +x_0=155000 +y_0=463000 +ellps=bessel +towgs84=565,50,465"
    peer = pyproj.Transformer.from_crs(pyproj.CRS(rd_new).to_3d(), 4979)
    expected = peer.transform(1e5, 4e5, 0)
    own = gc.Transformer(28992, 4326, shift=shift)
    assert own.forward(1e5, 4e5) == pytest.approx(expected, abs=1e-6)
    assert own.inverse(*expected) == pytest.approx((1e5, 4e5, 0), abs=1e-4)

    system = gc.CoordinateSystem("Mine", gc.Datum("Mine", "Bessel", to_wgs84=shift))
    in_steps = gc.Transformer(4326, 3395).forward(*gc.Transformer(system, 4326).forward(52, 5))
    assert gc.Transformer(system, 3395).forward(52, 5) == pytest.approx(in_steps, abs=1e-6)
    assert gc.Transformer(3395, system).forward(*in_steps) == pytest.approx((52, 5, 0), abs=1e-6)


def test_bounds():
    box = gc.Transformer(4258, 3035).bounds(45, 5, 55, 15)
    peer = pyproj.Transformer.from_crs(4258, 3035, always_xy=True)
    assert box == pytest.approx(peer.transform_bounds(5, 45, 15, 55, densify_pts=999), abs=0.01)


def test_without_pyproj():
    script = """if True:
        import sys, geodcore as gc
        gc.Transformer(4326, 2056, target_geoid="EGM96").description
        assert "pyproj" not in sys.modules
        sys.modules["pyproj"] = None
        for arguments in ({"target": 3035}, {"target": 2056, "planner": "proj"}):
            try:
                gc.Transformer(4326, **arguments)
            except ImportError as error:
                print(isinstance(error, ValueError), error)
    """
    unknown, forced = subprocess.check_output(
        [sys.executable, "-c", script], text=True
    ).splitlines()
    assert unknown.startswith("True target 3035")
    assert "geodcore[proj]" in unknown
    assert "geodcore[proj]" in forced
