import struct
import warnings

import numpy as np
import pytest
from grid_files import SIMPLE, ntv2, slope, subgrid

import geodcore as gc


@pytest.fixture
def load(tmp_path):
    def load(data):
        (tmp_path / "grid.gsb").write_bytes(data)
        return gc.GridShift(tmp_path / "grid.gsb")

    return load


def constant(north):
    return lambda lat, lon: (north / 1024, 0)


NESTED = [
    subgrid("INNER", "MIDDLE", 46, 46.5, 7, 7.5, 0.125, constant(3)),
    subgrid("OUTER", "NONE", 45, 48, 5, 11, 1, constant(1)),
    subgrid("MIDDLE", "OUTER", 46, 47, 6, 8, 0.25, constant(2)),
    subgrid("BESIDE", "OUTER", 46, 47, 9, 10, 0.5, constant(4)),
    subgrid("PACIFIC", "NONE", -20, -10, 170, 190, 5, constant(5)),
]


@pytest.mark.parametrize("unit", ["SECONDS", "MINUTES", "DEGREES"])
@pytest.mark.parametrize("order", ["<", ">"])
def test_interpolation_edges_included(rng, load, order, unit):
    grid = load(ntv2(order=order, unit=unit))
    point = np.clip(rng.uniform((44, 4), (49, 12), (500, 2)), (45, 5), (48, 11)).T
    shifted = point + slope(*point)
    assert grid.forward(*point) == pytest.approx(shifted, abs=1e-14)
    assert grid.inverse(*shifted) == pytest.approx(point, abs=1e-13)


def test_the_finest_subgrid_is_used(load):
    grid = load(ntv2(NESTED))
    lat, lon = np.array([[45.5, 46.8, 46.2, 46.5, -15, -15], [6, 6.5, 7.2, 9.5, 175, -175]])
    shifted = np.array([lat + np.array([1, 2, 3, 4, 5, 5]) / 1024, lon])
    assert grid.forward(lat, lon) == pytest.approx(shifted, abs=1e-14)
    assert grid.inverse(*shifted) == pytest.approx(np.array([lat, lon]), abs=1e-13)


@pytest.mark.parametrize("subgrids", [SIMPLE, NESTED])
@pytest.mark.parametrize("direction", ["forward", "inverse"])
def test_outside(load, subgrids, direction):
    convert = getattr(load(ntv2(subgrids)), direction)
    with pytest.warns(gc.DomainWarning, match=r"3 of 5 .* index 1 .* outside the grid grid\.gsb"):
        lat, _ = convert([46, 44.99999, 46, -80, np.nan], [6, 6, 11.00001, 1e300, 6])
    assert np.isnan(lat).tolist() == [False, True, True, True, True]


def test_a_gap_between_subgrids_has_no_inverse(load):
    with pytest.warns(gc.DomainWarning, match="no point of the grid shifts to it"):
        assert np.isnan(load(ntv2(NESTED)).inverse(46 + 1.5 / 1024, 6.5)).all()


def steep(offset):
    return lambda lat, lon: ((offset + (lat - 45) / 4) / 1024, (offset - (lon - 5) / 4) / 1024)


@pytest.mark.parametrize("size", [1, -1, 200, -200])
@pytest.mark.parametrize("corner", [(45, 5), (47, 10), (45, 10), (46, 7), (46, 5)])
def test_the_inverse_on_the_edges_of_a_subgrid(load, corner, size):
    south, west = corner
    child = subgrid("CHILD", "ALL", south, south + 1, west, west + 1, 0.25, steep(2.01 * size))
    grid = load(ntv2([subgrid("ALL", "NONE", 45, 48, 5, 11, 1, steep(2 * size)), child]))
    along, ends = np.linspace(0, 1, 9).repeat(2), np.tile([0, 1], 9)
    point = np.array([south + np.r_[along, ends], west + np.r_[ends, along]])
    shifted = np.array(grid.forward(*point))
    assert np.array(grid.forward(*grid.inverse(*shifted))) == pytest.approx(shifted, abs=1e-11)
    if abs(size) == 1:  # of two points with one image, that in the finer subgrid
        assert grid.inverse(*shifted) == pytest.approx(point, abs=1e-11)


@pytest.mark.parametrize(
    ("child", "lon", "north"),
    [
        (("GHOST", 46, 47, 12, 13), [6, 12.5], [1, 2]),
        (("GHOST", 46, 47, 6, 7), [5.5, 6.5], [1, 1]),
        (("ALL", 46, 47, 10, 12), [6, 10.5], [1, 2]),
        (("ALL", 46, 47, 366, 367), [5.5, 6.5], [1, 2]),
        (("ALL", 46, 47, -354, -353), [5.5, 6.5], [1, 2]),
    ],
)
def test_untidy_subgrids_are_read_as_in_proj(load, child, lon, north):
    parent = subgrid("ALL", "NONE", 45, 48, 5, 11, 1, constant(1))
    grid = load(ntv2([parent, subgrid("CHILD", *child, 0.5, constant(2))]))
    shifted = 46.5 + np.array(north) / 1024
    assert grid.forward(46.5, lon)[0] == pytest.approx(shifted, abs=1e-13)
    assert grid.inverse(shifted, lon)[0] == pytest.approx(46.5, abs=1e-13)
    pyproj = pytest.importorskip("pyproj")
    proj = pyproj.Transformer.from_pipeline(f"+proj=hgridshift +grids={grid.path}")
    assert proj.transform(lon, [46.5] * 2)[1] == pytest.approx(shifted, abs=1e-9)


def patched(record, value, data=None):
    data = bytearray(data or ntv2())
    packed = (
        value
        if isinstance(value, bytes)
        else struct.pack("<i4x" if type(value) is int else "<d", value)
    )
    data[16 * record + 8 : 16 * record + 16] = packed
    return bytes(data)


@pytest.mark.parametrize(
    ("data", "fault"),
    [
        (b"", "truncated.*overview"),
        (ntv2()[:200], "truncated.*header of subgrid 1"),
        (ntv2()[:-100], "truncated.*nodes of subgrid 'ALL'"),
        (b"x" * 400, "NUM_OREC"),
        (patched(1, 12), "NUM_SREC"),
        (patched(2, 0), "NUM_FILE"),
        (patched(2, 2**31 - 1), "truncated.*subgrid 2 of 2147483647"),
        (patched(2, 2, ntv2(NESTED)), "more subgrids than the 2"),
        (patched(3, b"RADIANS "), "GS_TYPE is 'RADIANS'"),
        (patched(12, b"ALL     "), "cycle"),
        (patched(15, 1e9), "impossible extent"),
        (patched(16, np.nan), "impossible extent"),
        (patched(19, 0.0), "LAT_INC"),
        (patched(19, 1e-300), "LAT_INC"),
        (patched(20, 1700.0), "LONG_INC"),
        (patched(21, 2**31 - 1), "GS_COUNT .* 7 × 13 nodes"),
        (patched(21, 10801 * 21601, patched(19, 1.0, patched(20, 1.0))), "truncated"),
        (ntv2([subgrid("A", "NONE", 0, 1, 0, 1, 1, constant(np.nan))]), "node 0 .* not finite"),
        (ntv2([*SIMPLE, subgrid("B", "ALL", 0, 1, 0, 1, 1, constant(1))]), "outside its PARENT"),
        (ntv2([*NESTED, NESTED[1]]), "two subgrids are named 'OUTER'"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_faulty_files(load, data, fault):
    with pytest.raises(ValueError, match=rf"grid\.gsb is not a usable NTv2 grid: .*{fault}"):
        load(data)


def test_bad_paths(tmp_path):
    with pytest.raises(FileNotFoundError):
        gc.GridShift(tmp_path / "missing.gsb")
    with pytest.raises(ValueError, match="not a regular file"):
        gc.GridShift(tmp_path)
    with pytest.raises(TypeError, match="path must be"):
        gc.GridShift(3)


@pytest.mark.any_level
def test_damaged_files_are_refused_or_stay_safe(rng, load):
    whole = ntv2(NESTED)
    headers = [0, *(i for i in range(len(whole)) if whole.startswith(b"SUB_NAME", i))]
    point = rng.uniform((44, 4), (49, 12), (40, 2)).T
    refusals = []
    for _ in range(600):
        data = bytearray(whole)
        for _ in range(rng.integers(1, 4)):
            data[rng.choice(headers) + rng.integers(240)] = rng.choice(
                [0, 127, 255, rng.integers(256)]
            )
        try:
            grid = load(data[: rng.integers(len(data))] if rng.random() < 0.1 else data)
        except ValueError as error:
            refusals.append(str(error))
            continue
        with warnings.catch_warnings(action="ignore", category=gc.DomainWarning):
            assert not (
                np.abs([grid.forward(*point) - point, grid.inverse(*point) - point]) > 10
            ).any()
    assert 100 < len(refusals) < 550
    assert all("is not a usable NTv2 grid" in refusal for refusal in refusals)


@pytest.mark.parametrize(
    ("name", "corners"),
    [
        ("CHENYX06a.gsb", [(45.8, 6), (47.8, 10.5)]),
        ("ntf_r93.gsb", [(41.1, -5), (51.9, 9.9)]),
        ("BETA2007.gsb", [(47.1, 6), (55, 15)]),
        ("nzgd2kgrid0005.gsb", [(-47, 167), (-35, 179)]),
    ],
)
def test_real_grids_against_proj(rng, grid_dir, name, corners):
    pyproj = pytest.importorskip("pyproj")
    grid, point = gc.GridShift(grid_dir / name), rng.uniform(*corners, (2000, 2)).T
    proj = pyproj.Transformer.from_pipeline(f"+proj=hgridshift +grids={grid_dir / name}")
    shifted = grid.forward(*point)
    assert shifted == pytest.approx(np.array(proj.transform(*point[::-1])[::-1]), abs=1e-9)
    assert grid.inverse(*shifted) == pytest.approx(point, abs=5e-13)
