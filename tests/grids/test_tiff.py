import logging
import struct
import sys
import warnings

import numpy as np
import pytest
from grid_files import gtx, hill, nodes, page, slope, tiff

import geodcore as gc

pytest.importorskip("tifffile")
pytest.importorskip("imagecodecs")

HILL = nodes(hill)
FINE = nodes(hill, step=0.125)
SECONDS = nodes(slope) * 3600
LAT, LON = np.clip(
    np.random.default_rng(7).uniform((44, 4), (49, 12), (200, 2)), (45, 5), (48, 11)
).T
PIXEL_SCALE, TIE_POINT, MATRIX, METADATA, NO_DATA = 33550, 33922, 34264, 42112, 42113
MATRIX_ROWS = (0.5, 0.0, 0.0, 5.0), (0.0, 0.5, 0.0, 45.0), (0.0,) * 4, (0.0, 0.0, 0.0, 1.0)


def named(*names):
    return {("DESCRIPTION", band): name for band, name in enumerate(names)}


def in_unit(*units):
    return {("UNITTYPE", band): unit for band, unit in enumerate(units)}


def flat(value, south, west, step, bands=(), **options):
    return page(np.full((3, 3, *bands), value, np.float32), south, west, step, **options)


HILLS = {
    "plain": tiff(page(HILL)),
    "big-endian BigTIFF": tiff(page(HILL), byteorder=">", bigtiff=True),
    "as on the CDN": tiff(page(FINE, step=0.125, tile=(16, 16), compression="zlib", predictor=3)),
    "strips": tiff(page(HILL, rowsperstrip=2, compression="lzw")),
    "float64": tiff(page(HILL.astype(float), compression="zstd")),
    "scaled": tiff(
        page(
            ((HILL - 50) * 16).astype(np.int16),
            items={("SCALE", 0): 0.0625, ("OFFSET", 0): 50},
            compression="zlib",
            predictor=2,
        )
    ),
    "pixel is area": tiff(page(HILL, 45.25, 4.75, keys={1025: 1})),
    "tied elsewhere": tiff(page(HILL, tags={TIE_POINT: (2.0, 4.0, 0.0, 6.0, 46.0, 0.0)})),
    "bottom-up": tiff(page(HILL[::-1], 42, tags={PIXEL_SCALE: (0.5, -0.5, 0.0)})),
    "bottom-up area": tiff(
        page(HILL[::-1], 41.75, 4.75, keys={1025: 1}, tags={PIXEL_SCALE: (0.5, -0.5, 0.0)})
    ),
    "matrix": tiff(page(HILL[::-1], tags={MATRIX: sum(MATRIX_ROWS, ()), TIE_POINT: None})),
    "a turn away": tiff(page(HILL, west=365)),
    "second band": tiff(page(np.dstack([-HILL, HILL]), items=named("sigma", "geoid_undulation"))),
    "overview": tiff(page(HILL), flat(0, 45, 5, 1, subfiletype=1)),
    "page of accuracies": tiff(page(HILL), flat(0, 45, 5, 1, items=named("accuracy"))),
    "feet": tiff(page(HILL / 0.3048006096, items=in_unit("US survey foot"))),
}
SLOPES = {
    "plain": tiff(page(SECONDS)),
    "with accuracies": tiff(page(np.dstack([SECONDS] * 2), planarconfig="separate", tile=(16, 16))),
    "swapped": tiff(page(SECONDS[..., ::-1], items=named("longitude_offset", "latitude_offset"))),
    "west": tiff(page(SECONDS * np.float32([1, -1]), items={("positive_value", 1): "west"})),
    "radians": tiff(page(np.radians(nodes(slope)), items=in_unit("radian", "radian"))),
    "two units": tiff(page(SECONDS / [1, 3600], items=in_unit("arc-second", "degree"))),
}


@pytest.mark.any_level
@pytest.mark.parametrize("name", HILLS)
def test_layouts_of_heights(saved, name):
    geoid, rounding = gc.Geoid(saved(HILLS[name])), 5e-6 if name == "feet" else 1e-12
    assert geoid.undulation(LAT, LON) == pytest.approx(hill(LAT, LON), abs=rounding)


@pytest.mark.any_level
@pytest.mark.parametrize("name", SLOPES)
def test_layouts_of_shifts(saved, name):
    grid, shifted = gc.GridShift(saved(SLOPES[name])), np.add([LAT, LON], slope(LAT, LON))
    assert grid.forward(LAT, LON) == pytest.approx(shifted, abs=5e-10)
    assert grid.inverse(*grid.forward(LAT, LON)) == pytest.approx(np.array([LAT, LON]), abs=1e-12)


def test_biquadratic_reproduces_a_parabola(saved):
    def bowl(lat, lon):
        return (lat - 46) ** 2 * (1 + (lon - 7) ** 2) - lon

    def bowls(lat, lon):
        return bowl(lat, lon), -2 * bowl(lat, lon)

    items = {"interpolation_method": "biquadratic"}
    geoid = gc.Geoid(saved(tiff(page(nodes(bowl), items=items))))
    assert geoid.undulation(LAT, LON) == pytest.approx(bowl(LAT, LON), abs=1e-12)
    grid = gc.GridShift(saved(tiff(page(nodes(bowls), items=items))))
    shifted = np.add([LAT, LON], np.divide(bowls(LAT, LON), 3600))
    assert grid.forward(LAT, LON) == pytest.approx(shifted, abs=1e-13)
    assert grid.inverse(*shifted) == pytest.approx(np.array([LAT, LON]), abs=1e-12)


@pytest.mark.any_level
@pytest.mark.parametrize("names", ["", "ABCD"])
def test_the_finest_page_is_used(saved, names):
    places = [(40, 0, 4), (0, 100, 1), (42, 2, 2), (43, 3, 0.5)]
    items = [{"grid_name": name} for name in names] or [{}] * 4
    if names:
        items[2]["parent_grid_name"], items[3]["parent_grid_name"] = "A", "unknown"
    pages = [flat(n, *place, items=items[n]) for n, place in enumerate(places)]
    geoid = gc.Geoid(saved(tiff(*pages)))
    assert geoid.undulation([41, 1, 45, 43.5], [1, 101, 5, 3.5]).tolist() == [0, 1, 2, 3]


@pytest.mark.any_level
def test_a_page_inherits_the_meaning_of_its_bands_but_not_their_scale(saved):
    items = named("longitude_offset", "latitude_offset") | in_unit("degree", "degree")
    items |= {("positive_value", 0): "west", ("SCALE", 1): 2}
    pages = flat([1, 2], 40, 0, 4, [2], items=items), flat([0.5, 0.25], 42, 2, 1, [2])
    lat, lon = gc.GridShift(saved(tiff(*pages))).forward([41, 43], [1, 3])
    assert (lat.tolist(), lon.tolist()) == ([45, 43.25], [0, 2.5])


@pytest.mark.any_level
@pytest.mark.parametrize(
    ("kind", "void"),
    [("f4", "-88.8888"), ("f4", "-3.4028234663852886e+38"), ("f8", "nan"), ("i2", "-32768.0")],
)
def test_no_data_is_a_raw_value(saved, caplog, kind, void):
    values = np.where([[0, 0, 1, 1], [0, 1, 1, 1]], float(void), 10).astype(kind)
    path = saved(tiff(page(values, 0, 0, 1, items={("SCALE", 0): 2}, tags={NO_DATA: void})))
    with pytest.warns(gc.DomainWarning, match="no data"):
        heights = gc.Geoid(path).undulation(0.5, [0.5, 2.5])
    assert heights == pytest.approx([20, np.nan], nan_ok=True)
    assert not caplog.records


def test_a_shift_needs_all_its_corners(saved):
    values = SECONDS.copy()
    values[2, 2, 1] = -9999
    grid = gc.GridShift(saved(tiff(page(values, tags={NO_DATA: "-9999"}))))
    for convert in (grid.forward, grid.inverse):
        with pytest.warns(gc.DomainWarning, match=r"1 of 2 .* no data"):
            assert np.isnan(convert([46.2, 47.2], 6.2)).tolist() == [[True, False]] * 2


def retagged(data, changes):
    """With new values for tags of the first page that have one."""
    data = bytearray(data)
    for start in range(10, 10 + 12 * data[8], 12):
        if (code := struct.unpack_from("<H", data, start)[0]) in changes:
            struct.pack_into("<HII", data, start + 2, 4, 1, changes[code])
    return bytes(data)


def hill_with(**options):
    return tiff(page(HILL, **options))


TWO_PAGES = tiff(page(HILL), flat(1, 46, 6, 0.25))
SECOND_PAGE = struct.unpack_from("<I", TWO_PAGES, 10 + 12 * TWO_PAGES[8])[0]


@pytest.mark.any_level
@pytest.mark.parametrize(
    ("data", "fault"),
    [
        (b"II*\0" * 100, "truncated or damaged"),
        (b"not a TIFF", "not a TIFF"),
        (HILLS["plain"][:-1], "truncated"),
        (TWO_PAGES[:SECOND_PAGE], "page 2 cannot be found"),
        (retagged(HILLS["plain"], {256: 2**20, 257: 2**20}), "the limit is 268,435,456"),
        (retagged(HILLS["as on the CDN"], {256: 100}), "needs 14 strips or tiles"),
        (retagged(HILLS["as on the CDN"], {322: 2**20, 323: 2**20}), "size of its tiles"),
        (retagged(HILLS["plain"], {259: 7}), "compression is .*JPEG"),
        (tiff(page(HILL.astype(np.uint8))), "16, 32 or 64 bits"),
        (tiff(page(HILL * np.inf)), "impossible value"),
        (tiff(page(HILL * 100)), "not a geoid: it has a value of 4"),
        (hill_with(tags={TIE_POINT: None}), "where it lies"),
        (hill_with(south=1.2e6), "extent is impossible"),
        (hill_with(tags={MATRIX: (1.0,) * 16}), "rotated"),
        (hill_with(keys={1024: 1}), "not laid out by latitude and longitude"),
        (hill_with(keys={1025: 3}), "neither points nor areas"),
        (hill_with(keys={2054: 9105}), "not in degrees"),
        (hill_with(tags={METADATA: "<GDALMetadata>"}), "not XML"),
        (hill_with(tags={NO_DATA: "none"}), "'none'"),
        (hill_with(items=in_unit("fathom")), "'fathom', not one of metre"),
        (hill_with(items={("SCALE", 0): 0}), "scale of 0"),
        (hill_with(items={("SCALE", 1): 2}), "for sample '1', of 1"),
        (hill_with(items={"SCALE": 2}), "needs a sample"),
        (hill_with(items={"interpolation_method": "bicubic"}), "'bicubic'"),
        (hill_with(items=named("vertical_offset")), "not a geoid: .*VERTICAL_TO_VERTICAL"),
        (hill_with(items={"TYPE": "VELOCITY"}), "not a grid of heights: it holds east_velocity"),
        (SLOPES["plain"], "not a grid of heights: it holds latitude_offset, longitude_offset"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_faulty_files(saved, data, fault):
    with pytest.raises(ValueError, match=rf"grid\.tif is .*{fault}"):
        gc.Geoid(saved(data))


@pytest.mark.any_level
@pytest.mark.parametrize(
    ("data", "fault"),
    [
        (HILLS["plain"], "not a grid of shifts"),
        (tiff(page(SECONDS, items=named("latitude_offset"))), "0 bands for longitude_offset"),
        (tiff(page(SECONDS, items={("positive_value", 1): "left"})), "not east or west"),
        (tiff(page(SECONDS * 1e4)), "impossible value"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_faulty_shifts(saved, data, fault):
    with pytest.raises(ValueError, match=fault):
        gc.GridShift(saved(data))


@pytest.mark.any_level
@pytest.mark.parametrize("module", ["tifffile", "imagecodecs"])
def test_a_missing_extra_is_named(saved, monkeypatch, module):
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(ModuleNotFoundError, match=rf"needs {module}.*geodcore\[grids\]"):
        gc.Geoid(saved(HILLS["as on the CDN"]))


@pytest.mark.any_level
def test_a_file_cut_anywhere_is_refused_however_tifffile_logs(saved, caplog):
    caplog.set_level(logging.CRITICAL, "tifffile")
    for length in range(0, len(TWO_PAGES), 7):
        with pytest.raises(ValueError, match="not a usable"):
            gc.Geoid(saved(TWO_PAGES[:length]))


@pytest.mark.any_level
def test_damaged_files_are_refused_or_stay_safe(rng, saved):
    files = [(gc.Geoid, data, "grid.tif") for data in (TWO_PAGES, *HILLS.values())]
    files += [(gc.GridShift, data, "grid.tif") for data in SLOPES.values()]
    files += [(gc.Geoid, gtx(HILL[:2, :3]), "grid.gtx")] * 4
    refusals = []
    for kind, whole, name in files * 30:
        data = bytearray(whole)
        for _ in range(rng.integers(1, 4)):
            place = rng.integers(min(len(data), rng.choice([250, 600, 10**6])))
            data[place] = rng.choice([0, 1, 127, 255, rng.integers(256)])
        try:
            grid = kind(saved(data, name))
        except ValueError as error:
            refusals.append(str(error))
            continue
        with warnings.catch_warnings(action="ignore", category=gc.DomainWarning):
            if kind is gc.Geoid:
                assert not (np.abs(grid.undulation(LAT, LON)) > 1000).any()
            else:
                assert not (np.abs(np.subtract(grid.inverse(LAT, LON), [LAT, LON])) > 10).any()
    assert 200 < len(refusals) < 700
    assert all(" is not a " in refusal for refusal in refusals)
