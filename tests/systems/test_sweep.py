"""A sample of what `make sweep` does for the whole EPSG database."""

import random
import runpy
from pathlib import Path

import pytest

pytest.importorskip("pyproj")
pytestmark = pytest.mark.any_level
SWEEP = runpy.run_path(Path(__file__).parents[2] / "tools" / "sweep.py")
AGREEING = (SWEEP["AGREES"], SWEEP["COARSE"])


@pytest.mark.parametrize(
    ("kind", "origin", "count"),
    [
        ("projected", "base", 150),
        ("geodetic", "base", 20),
        ("projected", "WGS 84", 6),
        ("geodetic", "WGS 84", 2),
    ],
)
def test_a_seeded_sample(kind, origin, count):
    codes = random.Random(12).sample(SWEEP["codes"](kind), count)
    outcomes = {code: SWEEP["check"](code, origin) for code in codes}
    assert not {code: why for code, (verdict, why) in outcomes.items() if verdict == SWEEP["WRONG"]}
    assert SWEEP["UNSUPPORTED"] not in [verdict for verdict, _ in outcomes.values()]
    assert sum(verdict in AGREEING for verdict, _ in outcomes.values()) >= 0.97 * count


@pytest.mark.parametrize(
    "code",
    [
        pytest.param(3396, id="a route that the group of operations lacks"),
        pytest.param(2065, id="southing and westing from Ferro"),
        pytest.param(4807, id="gon from Paris"),
        pytest.param(32661, id="a polar northing first"),
        pytest.param(3460, id="an area across the antimeridian"),
        pytest.param(5457, id="a shift that keeps the height"),
        pytest.param(4901, id="a shift that PROJ finds in three dimensions only"),
        pytest.param(7374, id="a better shift in three dimensions"),
        pytest.param(22391, id="onshore before offshore"),
    ],
)
def test_awkward_systems(code):
    assert SWEEP["check"](code, "WGS 84")[0] in AGREEING


def test_a_real_route_in_place_of_a_ballpark_shift():
    assert SWEEP["check"](22211, "WGS 84")[0] in (SWEEP["DETOUR"], SWEEP["AGREES"])


def test_the_sweep_sees_a_wrong_result(monkeypatch):
    real = SWEEP["gc"].Transformer
    monkeypatch.setattr(SWEEP["gc"], "Transformer", lambda source, *_, **__: real(source, 32633))
    assert SWEEP["check"](32632, "base")[0] == SWEEP["WRONG"]
