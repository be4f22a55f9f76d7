"""Ground that moves: +proj=deformation, plates, and shifts that happened at an epoch."""

import os

import mpmath
import numpy as np
import pytest
from grid_files import gtx, hill, nodes, ntv2, page, tiff

import geodcore as gc
from geodcore._core.chain import Chain
from geodcore._core.conversion import Conversion
from geodcore._core.steps import EPOCH, XYZ
from geodcore._operations.shifts.motion import PLATES, motion_named, restore_epoch, set_aside_epoch
from geodcore._proj.recipe import End, Recipe

pyproj = pytest.importorskip("pyproj")
pytest.importorskip("tifffile")

NAMES = "east_velocity", "north_velocity", "up_velocity"


def velocity(lat, lon):
    """Millimetres a year. Bilinear, and exact in 32 bits on the nodes."""
    return hill(lat, lon), 3 * lat - 20 * lon, (lat - 46) * (lon - 7)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("motion")
    backwards = {("DESCRIPTION", i): name for i, name in enumerate(reversed(NAMES))}
    files = {
        "drift.tif": tiff(page(nodes(velocity), items={"TYPE": "VELOCITY"}, keys={2048: 9069})),
        "backwards.tif": tiff(page(nodes(velocity)[..., ::-1], items=backwards)),
        "furlongs.tif": tiff(page(nodes(velocity), items=backwards | {("UNITTYPE", 0): "fur"})),
        "hill.gtx": gtx(nodes(hill)),
        "slope.gsb": ntv2(),
    }
    for name, data in files.items():
        (folder / name).write_bytes(data)
    return folder


@pytest.fixture
def places(rng):
    """Latitude, longitude, height and epoch."""
    return rng.uniform((45.1, 5.1, 0, 1950), (47.9, 10.9, 3000, 2050), (40, 4)).T


def moved(lat, lon, point, years):
    """In mpmath, at the field's own velocity."""
    east, north, up = (mpmath.mpf(v) / 1000 for v in velocity(lat, lon))
    phi, lam = mpmath.radians(lat), mpmath.radians(lon)
    vertical = mpmath.matrix([mpmath.cos(lam), mpmath.sin(lam), mpmath.tan(phi)]) * mpmath.cos(phi)
    eastward = mpmath.matrix([-mpmath.sin(lam), mpmath.cos(lam), 0])
    northward = (mpmath.matrix([0, 0, 1]) - vertical * mpmath.sin(phi)) / mpmath.cos(phi)
    change = (east * eastward + north * northward + up * vertical) * mpmath.mpf(years)
    return [float(p + c) for p, c in zip(point, change, strict=True)]


def start_and_end(places, years):
    lat, lon, h, _ = places
    start = np.array(gc.geodetic_to_ecef(lat, lon, h, gc.GRS80))
    return start, np.transpose([*map(moved, lat, lon, start.T, years)])


def run(add, *point):
    chain = Chain()
    add(chain)
    return np.array(Conversion(chain.steps, (*XYZ, EPOCH), XYZ).run(point, None, 1))


@pytest.mark.parametrize("name", ["drift.tif", "backwards.tif"])
def test_deformation_from_an_epoch(folder, places, name):
    pipeline = gc.Pipeline(f"+proj=deformation +grids={name} +t_epoch=2000", grids=folder)
    start, end = start_and_end(places, places[3] - 2000)
    assert np.abs(pipeline.forward(*start, places[3]) - end).max() < 2e-9
    assert np.abs(pipeline.inverse(*end, places[3]) - start).max() < 2e-9
    with pytest.raises(ValueError, match="needs an epoch"):
        pipeline.forward(*start)


@pytest.mark.parametrize(
    "text",
    [
        "+proj=deformation +grids=drift.tif +dt=-12.5",
        "+proj=pipeline +step +proj=set +v_4=1987.5 "
        "+step +proj=deformation +grids=@absent.tif,drift.tif +t_epoch=2000 "
        "+step +proj=set +v_4=1987.5",
    ],
)
def test_deformation_for_a_fixed_time(folder, places, text):
    pipeline = gc.Pipeline(text, grids=folder)
    start, end = start_and_end(places, np.full(40, -12.5))
    assert np.abs(pipeline.forward(*start) - end).max() < 2e-9
    assert np.abs(pipeline.forward(*start, places[3]) - end).max() < 2e-9
    with pytest.warns(gc.DomainWarning, match=r"outside the grid drift\.tif"):
        assert np.isnan(pipeline.forward(*gc.geodetic_to_ecef(44.9, 6))).all()


def test_a_fixed_time_does_not_read_the_column_of_the_epoch(folder, places):
    def add(chain):
        set_aside_epoch(chain, np.nan)  # without an epoch, the column may hold anything
        Recipe("+proj=deformation +grids=drift.tif +dt=3", [folder]).add_to(
            chain, False, End(), End()
        )

    start, end = start_and_end(places, np.full(40, 3.0))
    assert np.abs(run(add, *start, places[3]) - end).max() < 2e-9


def test_from_itrf2014_to_sweref99(reference_dir):
    """The figures are those of PROJ, by the Nordic Geodetic Commission's transformation."""
    transformer = gc.Transformer(7789, 4976, grids=[reference_dir / "models"])
    expected = pytest.approx((3370659.068, 711876.615, 5349786.489), abs=5e-4, rel=0)
    assert transformer.forward(3370658.5, 711877.1, 5349786.9, 2024.5) == expected


def test_a_point_that_drifted_out_of_the_grid_comes_back(folder):
    pipeline = gc.Pipeline("+proj=deformation +grids=drift.tif +dt=100", grids=folder)
    start = gc.geodetic_to_ecef(46, 11 - 1e-6, 0, gc.GRS80)
    end = pipeline.forward(*start)
    assert gc.ecef_to_geodetic(*end)[1] > 11
    assert pipeline.inverse(*end) == pytest.approx(start, abs=2e-9, rel=0)


def test_a_timeless_point_fails_as_in_proj(folder):
    text = f"+proj=deformation +grids={folder}/drift.tif +t_epoch=2000"
    point = gc.geodetic_to_ecef(46, 7)
    assert not np.isfinite(pyproj.Transformer.from_pipeline(text).transform(*point)).any()
    with pytest.warns(gc.DomainWarning, match="needs an epoch"):
        assert np.isnan(Recipe(text).conversion(False, 3).run(point, None, 1)).all()


@pytest.mark.parametrize("direction", ["forward", "inverse"])
@pytest.mark.parametrize("step", ["hgridshift +grids=$slope.gsb", "vgridshift +grids=$hill.gtx"])
@pytest.mark.parametrize(
    "times",
    ["+t_epoch=2010 +t_final=2018", "+t_epoch=2010 +t_final=now", "+t_epoch=2010 +t_final=2010",
     "+t_epoch=2010", "+t_final=2018"],
)  # fmt: skip
def test_a_shift_at_an_epoch_against_proj(folder, places, step, times, direction):
    lat, lon, h, epoch = places
    epoch[0] = 2010
    lon[epoch >= 2010] += 30 if times.count("+") == 2 else 0  # outside, but never looked up
    text = f"+proj={step.replace('$', f'{folder}/')} {times}"
    theirs = pyproj.Transformer.from_pipeline(text).transform(
        lon, lat, h, epoch, direction=direction
    )
    ours = getattr(gc.Pipeline(text), direction)(lon, lat, h, epoch)
    assert (np.abs(np.subtract(ours, theirs[:3])).max(axis=1) < [1e-9, 1e-9, 1e-6]).all()


def test_a_shift_at_an_epoch_needs_one_unless_the_text_sets_it(folder):
    step = "+proj=vgridshift +grids=hill.gtx +t_epoch=2010 +t_final=2018"
    with pytest.raises(ValueError, match="needs an epoch"):
        gc.Pipeline(step, grids=folder).forward(6, 46)
    for year, height in ((2009, -hill(46, 6)), (2010, 0)):
        setting = f"+step +proj=set +v_4={year}"  # at both ends, to serve both directions
        text = f"+proj=pipeline {setting} +step {step} {setting}"
        assert gc.Pipeline(text, grids=folder).forward(6, 46) == pytest.approx((6, 46, height))


@pytest.mark.any_level
@pytest.mark.parametrize(
    ("step", "error", "message"),
    [
        ("+grids=drift.tif", ValueError, r"either \+dt or \+t_epoch"),
        ("+grids=drift.tif +dt=1 +t_epoch=2000", ValueError, r"either \+dt or \+t_epoch"),
        ("+grids=drift.tif +dt=1 +t_obs=2000", gc.UnsupportedError, "t_obs"),
        ("+xy_grids=a +z_grids=b +dt=1", gc.UnsupportedError, "as one TIFF file"),
        ("+grids=hill.gtx +dt=1", ValueError, "not a grid of velocities"),
        ("+grids=furlongs.tif +dt=1", gc.UnsupportedError, "up_velocity is in 'fur'"),
        ("+grids=@absent.tif +dt=1", ValueError, "a grid that is present"),
    ],
)
def test_refusals_of_deformation(folder, step, error, message):
    with pytest.raises(error, match=message):
        gc.Pipeline(f"+proj=deformation {step}", grids=folder)


def test_a_plate_turns_about_its_pole(rng):
    """Australia's rates are those of Altamimi and others (2023)."""
    point, epoch = np.array(gc.geodetic_to_ecef(-23.67, 133.88, 600)), rng.uniform(1950, 2050, 20)
    spin = np.radians([1.487, 1.175, 1.223]) / 3.6e6
    expected = point[:, None] + np.cross(spin, point)[:, None] * (2020 - epoch)
    motion = motion_named("aust")
    assert (motion.name, motion.is_plate, motion.frame, motion.area) == ("AUST", True, None, None)
    there = run(lambda chain: motion.add_to(chain, 2020, False), *point, epoch)
    back = run(lambda chain: motion.add_to(chain, 2020, True), *expected, epoch)
    assert np.abs(there - expected).max() < 2e-9
    assert np.abs(back - point[:, None]).max() < 2e-9


@pytest.mark.any_level
def test_the_plates_are_those_of_proj():
    path = os.path.join(pyproj.datadir.get_data_dir().split(os.pathsep)[0], "ITRF2020")
    if not os.path.exists(path):
        pytest.skip("this PROJ does not have the file of ITRF2020")
    with open(path, encoding="utf-8") as file:
        lines = {line[1:5]: line.split()[2:5] for line in file if line[:1] + line[5:6] == "<>"}
    if "AUST" not in lines:
        pytest.skip("this PROJ does not have the plate model")
    theirs = {k: tuple(round(float(w[5:]) * 1000, 3) for w in words) for k, words in lines.items()}
    assert theirs == PLATES


def test_a_grid_moves_each_point_to_the_target_epoch(folder, places):
    motion = motion_named("drift.tif", [folder])
    assert (motion.name, motion.is_plate, motion.frame) == ("drift.tif", False, "EPSG:9069")
    assert motion.area == (45, 48, 5, 11)
    start, end = start_and_end(places, 2020 - places[3])
    there = run(lambda chain: motion.add_to(chain, 2020, False), *start, places[3])
    back = run(lambda chain: motion.add_to(chain, 2020, True), *end, places[3])
    assert np.abs(there - end).max() < 2e-9
    assert np.abs(back - start).max() < 2e-9


def test_an_epoch_that_is_set_aside_comes_back(folder, places):
    motion = motion_named(folder / "drift.tif")

    def add(chain):
        set_aside_epoch(chain, 2020.0)
        motion.add_to(chain, 2020, True)  # no time passes
        restore_epoch(chain)
        motion.add_to(chain, 2020, False)

    start, end = start_and_end(places, 2020 - places[3])
    assert np.abs(run(add, *start, places[3]) - end).max() < 2e-9


@pytest.mark.any_level
def test_names_of_motions(folder, monkeypatch):
    monkeypatch.chdir(folder)
    assert motion_named("backwards.tif").name == str(folder / "backwards.tif")
    assert motion_named("backwards.tif").frame is None
    with pytest.raises(ValueError, match=r"one of the plates AMUR, .* not 'Australia'"):
        motion_named("Australia")
    with pytest.raises(FileNotFoundError, match=r"sync --file absent\.tif"):
        motion_named("absent.tif")
    with pytest.raises(ValueError, match="not a grid of velocities"):
        motion_named("hill.gtx")
    with pytest.raises(TypeError, match="four letters"):
        motion_named(7)
