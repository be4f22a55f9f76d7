"""The steps of PROJ strings that use grids. PROJ's own cases are among the tests of Pipeline."""

import numpy as np
import pytest
from grid_files import gtx, hill, nodes, ntv2, page, slope, subgrid, tiff

import geodcore as gc

pyproj = pytest.importorskip("pyproj")
pytest.importorskip("tifffile")


def rough(bands, size, **place):
    """Noise, so that a wrong window or method shows."""
    shape = nodes(hill, **place).shape
    return np.random.default_rng(bands).normal(0, size, (*shape, bands)).squeeze().astype("f4")


def described(kind, *names, **items):
    return {"TYPE": kind, **items} | {("DESCRIPTION", i): name for i, name in enumerate(names)}


SHIFTS = "latitude_offset", "longitude_offset"
HEIGHT = "ellipsoidal_height_offset"
NADCON = {"interpolation_method": "biquadratic"}
ON_MAP = "northing_offset", "easting_offset"
CZECH = NADCON | {("constant_offset", 0): -5e6, ("constant_offset", 1): -5e6}


def on_map(values, items, unit=9001):
    """From 32,500 to 32,524 km east, as with a zone's number in front, and 12 km to the north."""
    return page(values, -1e6, 32.5e6, 2000.0, items=items, keys={1024: 1, 3076: unit})


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("grids")
    flat = described("HORIZONTAL_OFFSET", *SHIFTS)
    solid = described("GEOGRAPHIC_3D_OFFSET", *SHIFTS, HEIGHT)
    files = {
        "hill.gtx": gtx(nodes(hill)),
        "patch.gtx": gtx(rough(1, 9)[:3, :3], 46, 6),
        "millimetres.gtx": gtx(nodes(hill) * 100),
        "slope.gsb": ntv2(),
        "patch.gsb": ntv2(
            [subgrid("P", "NONE", 46, 47, 6, 7, 1, lambda a, b: slope(b + 40, a - 40))]
        ),
        "flat.tif": tiff(page(rough(2, 3), items=flat)),
        "solid.tif": tiff(page(rough(3, 3), items=solid)),
        "nadcon.tif": tiff(page(rough(3, 3), items=solid | NADCON)),
        "alaska.tif": tiff(
            page(rough(2, 3), items=flat | NADCON),
            page(rough(1, 1, step=1), step=1, items=described(HEIGHT.upper(), HEIGHT, **NADCON)),
        ),
        "xyz.tif": tiff(page(rough(3, 5) + np.float32([-168, -60, 320]))),
        "feet.tif": tiff(page(nodes(hill), items={("UNITTYPE", 0): "foot"})),
        "inset.tif": tiff(page(rough(3, 4)[:3, :3], 46, 6, items=solid | NADCON)),
        "map.tif": tiff(on_map(rough(2, 3), described("HORIZONTAL_OFFSET", *ON_MAP))),
        "czech.tif": tiff(on_map(rough(2, 3), described("HORIZONTAL_OFFSET", *ON_MAP) | CZECH)),
        "bare_map.tif": tiff(on_map(rough(2, 3), {"TYPE": "HORIZONTAL_OFFSET"})),
        "feet_map.tif": tiff(on_map(rough(2, 3), {}, unit=9002)),
        "ctable": b"CTABLE V2.0".ljust(200),
    }
    for name, data in files.items():
        (folder / name).write_bytes(data)
    return folder


@pytest.mark.parametrize("direction", ["forward", "inverse"])
@pytest.mark.parametrize(
    "step",
    [
        "vgridshift +grids=$hill.gtx",
        "vgridshift +grids=$millimetres.gtx +multiplier=0.001",
        "vgridshift +grids=@absent.gtx,$patch.gtx,@$hill.gtx +multiplier=1",
        "vgridshift +grids=$hill.gtx,$patch.gtx",
        "vgridshift +grids=$patch.gtx,null",
        "vgridshift +grids=@absent.gtx",
        "hgridshift +grids=$patch.gsb,$flat.tif",
        "hgridshift +grids=$patch.gsb,@null",
        "hgridshift +grids=$nadcon.tif",
        "hgridshift +grids=@absent.gsb",
        "gridshift +grids=$flat.tif",
        "gridshift +grids=$flat.tif +interpolation=biquadratic",
        "gridshift +grids=$solid.tif",
        "gridshift +grids=$nadcon.tif",
        "gridshift +grids=$nadcon.tif +interpolation=bilinear +no_z_transform",
        "gridshift +grids=$alaska.tif",
        "xyzgridshift +grids=$xyz.tif +ellps=GRS80",
        "xyzgridshift +grids=$xyz.tif +ellps=intl +grid_ref=output_crs +multiplier=-2",
    ],
)
def test_against_proj(rng, folder, step, direction):
    lon, lat, h = rng.uniform((5.1, 45.1, 0), (10.9, 47.9, 3000), (300, 3)).T
    # Near the edge of a patch, PROJ's inverse keeps to the grid of its first guess.
    clear = (np.abs(lat - lat.round()) > 0.01) & (np.abs(lon - lon.round()) > 0.01)
    point, limits = (lon[clear], lat[clear], h[clear]), [1e-9, 1e-9, 1e-6]
    text = "+proj=" + step.replace("$", f"{folder}/")
    if step.startswith("xyz"):
        point, limits = gc.geodetic_to_ecef(lat, lon, h), [1e-6] * 3
    else:
        units = "+step +proj=unitconvert +xy_in={} +xy_out={}"
        text = f"+proj=pipeline {units.format('deg', 'rad')} +step {text} "
        text += units.format("rad", "deg")
    theirs = pyproj.Transformer.from_pipeline(text).transform(*point, direction=direction)
    ours = getattr(gc.Pipeline(text), direction)(*point)
    assert (np.abs(np.subtract(ours, theirs)).max(axis=1) < limits).all()


@pytest.mark.parametrize("direction", ["forward", "inverse"])
@pytest.mark.parametrize(
    "grids",
    [
        "$inset.tif,$flat.tif",
        "$flat.tif,$inset.tif",
        "$alaska.tif,$inset.tif",
        "$flat.tif,$inset.tif +no_z_transform",
    ],
)
def test_a_list_in_which_only_some_grids_have_heights(rng, folder, grids, direction):
    text = "+proj=gridshift +grids=" + grids.replace("$", f"{folder}/")
    points = rng.uniform((5.6, 45.6, 0), (7.4, 47.4, 3000), (25, 3))
    # Once a point has missed the grids with heights, PROJ passes them over for all later points.
    theirs = [
        pyproj.Transformer.from_pipeline(text).transform(*p, direction=direction) for p in points
    ]
    pipeline = gc.Pipeline(text)
    errors = np.abs(np.transpose(getattr(pipeline, direction)(*points.T)) - theirs)
    assert (errors.max(axis=0) < [1e-9, 1e-9, 1e-6]).all()
    with pytest.warns(gc.DomainWarning, match=r"outside the grids \w+\.tif, \w+\.tif"):
        assert np.isnan(pipeline.forward(0, 0)).all()


@pytest.mark.parametrize("grid", ["map.tif +coord_type=projected", "bare_map.tif", "czech.tif"])
def test_shifts_on_a_map_against_proj(rng, folder, grid):
    text = f"+proj=gridshift +grids={folder}/{grid}"
    ours, theirs = gc.Pipeline(text), pyproj.Transformer.from_pipeline(text)
    point = rng.uniform((32.5001e6, -0.9999e6, 0), (32.5239e6, -0.9881e6, 900), (200, 3)).T
    there = ours.forward(*point)
    assert np.abs(np.subtract(there, theirs.transform(*point))).max() < 2e-8
    if grid == "czech.tif":  # biquadratic, so the inverse is the negative
        point = theirs.transform(*there, direction="inverse")
    assert np.abs(np.subtract(ours.inverse(*there), point)).max() < 2e-8
    with pytest.warns(gc.DomainWarning, match=r"2 of 2 .* outside the grid \w+\.tif"):
        assert np.isnan(ours.forward([32.4e6, 32.51e6 + 360 * 2**20], -0.99e6)).all()


@pytest.mark.parametrize("side", ["input_crs", "output_crs"])
def test_translations_close_and_stay_inside(rng, folder, side):
    pipeline = gc.Pipeline(f"+proj=xyzgridshift +grids=xyz.tif +grid_ref={side}", grids=[folder])
    xyz = np.array(gc.geodetic_to_ecef(*rng.uniform((45.1, 5.1), (47.9, 10.9), (300, 2)).T))
    assert pipeline.inverse(*pipeline.forward(*xyz)) == pytest.approx(xyz, abs=5e-9, rel=0)
    with pytest.warns(gc.DomainWarning, match=r"outside the grid xyz\.tif"):
        assert np.isnan(pipeline.forward(*gc.geodetic_to_ecef(44.9, 6))).all()


def test_a_point_in_none_of_the_grids(folder):
    pipeline = gc.Pipeline("+proj=vgridshift +grids=patch.gtx,hill.gtx", grids=[folder])
    with pytest.warns(gc.DomainWarning, match=r"outside the grids patch\.gtx, hill\.gtx"):
        assert np.isnan(pipeline.forward(0, 0, 0)).all()


@pytest.mark.parametrize("step", ["vgridshift +multiplier=1", "gridshift"])
def test_egm96_and_a_files_own_unit(folder, step):
    egm96 = gc.Pipeline(f"+proj={step} +grids=us_nga_egm96_15.tif")
    assert egm96.inverse(9.88, 54.44, 100) == pytest.approx((9.88, 54.44, 60.397), abs=5e-4)
    feet = gc.Pipeline(f"+proj={step} +grids=feet.tif", grids=[folder])
    assert feet.forward(6, 46)[2] == pytest.approx(hill(46, 6) * 0.3048)


@pytest.mark.any_level
@pytest.mark.parametrize(
    ("step", "error", "message"),
    [
        ("vgridshift", ValueError, "needs .grids"),
        ("vgridshift +grids=hill.gtx,", ValueError, "names of files"),
        ("vgridshift +grids=hill.gtx,absent.tif", FileNotFoundError, "sync --file absent.tif"),
        ("vgridshift +grids=slope.gsb", ValueError, "not a grid of heights"),
        ("vgridshift +grids=feet.tif +multiplier=0.3048", gc.UnsupportedError, "unit of its own"),
        ("gridshift +grids=flat.tif +t_epoch=2000", gc.UnsupportedError, "t_epoch"),
        ("hgridshift +grids=egm96_15.gtx", ValueError, "EGM96 is not a grid of shifts"),
        ("hgridshift +grids=ctable", gc.UnsupportedError, "CTable2"),
        ("gridshift +grids=xyz.tif", ValueError, "neither shifts nor heights"),
        ("gridshift +grids=flat.tif +interpolation=cubic", ValueError, "bilinear, biquadratic"),
        ("gridshift +grids=flat.tif +coord_type=projected", ValueError, "geographic, as its grids"),
        ("gridshift +grids=solid.tif,feet.tif", gc.UnsupportedError, "never use feet.tif"),
        ("gridshift +grids=map.tif,flat.tif", gc.UnsupportedError, "only some of them lie on a"),
        ("gridshift +grids=map.tif,czech.tif", gc.UnsupportedError, "must stand alone"),
        ("gridshift +grids=feet_map.tif", gc.UnsupportedError, "not in metres"),
        ("hgridshift +grids=map.tif", gc.UnsupportedError, "by latitude and longitude"),
        ("gridshift +grids=solid.tif,nadcon.tif", gc.UnsupportedError, "cannot be mixed"),
        ("xyzgridshift +grids=flat.tif", ValueError, "not a grid of geocentric translations"),
        ("xyzgridshift +grids=@absent.tif", ValueError, "a grid that is present"),
    ],
)
def test_refusals(folder, step, error, message):
    with pytest.raises(error, match=message):
        gc.Pipeline(f"+proj={step}", grids=[folder])
