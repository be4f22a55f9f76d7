"""What a release made public stays: lines of public_api.txt and pickles are only ever added."""

import inspect
import pickle
import subprocess
import sys
from pathlib import Path

import pytest
from public import PROMISED, extends, listing

import geodcore as gc

pytestmark = pytest.mark.any_level
HERE = Path(__file__).parent


def stored():
    """To keep a version's pickle: pickle.dump(stored(), open("pickles/VERSION.pickle", "wb"))."""
    helmert = gc.Helmert(
        (1, 2, 3), (4, 5, 6), 7, convention="coordinate_frame", scale_rate=1, reference_epoch=2000
    )
    datum = gc.Datum("Mine", gc.Ellipsoid(6.4e6, b=6.38e6, name="own"), to_wgs84=helmert)
    projection = gc.TransverseMercator(lon0=9, ellipsoid=datum.ellipsoid)
    system = gc.CoordinateSystem("Site", datum, projection=projection, area=(40, 50, 5, 15))
    return [
        gc.Transformer(system, "Lambert II étendu", unit="gon"),
        gc.Transformer("LV95", "Web Mercator", method="quartic"),
        gc.LocalFrame([46, 47], 8, axes="aer"),
        gc.HelmertFit(helmert, [[0.1, 0.2, 0.3]], range(7)),
        gc.Operation(gc.ecef_to_geodetic, unit="rad"),
        gc.Operation(gc.Transformer(4326, 32632).inverse),
        gc.Geoid("EGM96"),
        gc.Pipeline("+proj=laea +lat_0=52 +lon_0=10 +ellps=GRS80"),
        gc.Operation(gc.Pipeline("+proj=utm +zone=32").inverse),
        gc.Transformer("WGS84", "LV95", planner="catalogue", target_geoid="EGM96"),
        gc.Transformer("NAD83", "EPSG:2263", source_geoid=gc.Geoid("EGM96")),
        gc.Transformer("WGS84", "LV95", tolerance=1e-6, region=(46, 7, 47, 8)),
        gc.Transformer("ITRF2020", "ETRS89", motion="EURA", target_epoch=2000),
        gc.Pipeline("+proj=eqc +ellps=WGS84", proj_version=(9, 8)),
        gc.Operation(gc.geodesic.distance, unit="rad"),
        gc.Transformer("NAD83", "EPSG:2263").target,
    ]


def test_the_public_names_and_signatures():
    now, promised = listing(), PROMISED.read_text().splitlines()
    assert [line for line in now if line not in promised] == []
    assert [old for old in promised if not any(extends(line, old) for line in now)] == []


def test_the_c_table_keeps_its_order():
    def table(lines):
        return [line for line in lines if "(*" in line and not line.startswith("geodcore.")]

    assert table(listing()) == table(PROMISED.read_text().splitlines())


def test_nothing_else_looks_public():
    assert all(hasattr(gc, name) for name in gc.__all__)
    assert {name for name in dir(gc) if name[0] != "_"} - {"compat"} == set(gc.__all__)


@pytest.mark.parametrize("path", sorted(HERE.glob("pickles/*.pickle")), ids=lambda path: path.stem)
def test_pickles_of_every_version_open(path):
    pytest.importorskip("numpy", "2")  # whose arrays NumPy 1 cannot read
    pytest.importorskip("pyproj")
    objects = pickle.loads(path.read_bytes())
    assert objects == stored()[: len(objects)]


def test_a_class_pickles_by_its_public_name_before_that_is_used():
    script = "import geodcore, pickle; print(pickle.dumps(geodcore.Transformer(4326, 2056), 0))"
    stored = subprocess.check_output([sys.executable, "-c", script], text=True)
    assert "SwissProjection" in stored
    assert "geodcore._" not in stored


def test_a_grid_is_stored_as_its_path(grid_dir):
    grid = gc.GridShift(grid_dir / "ntf_r93.gsb")
    assert grid.__reduce_ex__(4)[2] == {"path": str(grid_dir / "ntf_r93.gsb")}


def test_shortcuts_pass_for_plain_functions():
    class Logged(gc.Transformer):
        def forward(self, *values):
            return "logged", super().forward(*values)

    transformer, logged = gc.Transformer(4326, 4978), Logged(4326, 4978)
    for function in (gc.geodetic_to_ecef, transformer.forward):
        assert function(0.0, 0.0) == function(0, 0, workers=2) == (6378137, 0, 0)
        assert pickle.loads(pickle.dumps(function))(0.0, 0.0) == (6378137, 0, 0)
        assert inspect.isroutine(function)
        assert len(inspect.signature(function).parameters) >= 6
        with pytest.raises(TypeError, match="missing 1 required"):
            function(0.0)
    assert type("Holder", (), {"to_ecef": transformer.forward})().to_ecef(0, 0) == (6378137, 0, 0)
    assert gc.Transformer.forward(transformer, 0.0, 0.0) == (6378137, 0, 0)
    assert logged.forward(0.0, 0.0) == logged.forward(0.0, 0.0) == ("logged", (6378137, 0, 0))
