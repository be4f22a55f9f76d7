"""Point clouds. laspy makes and reads them, and PROJ gives the expected coordinates."""

import os
import runpy
import struct
from pathlib import Path

import numpy as np
import pytest

pytestmark = pytest.mark.any_level
laspy = pytest.importorskip("laspy")
pyproj = pytest.importorskip("pyproj")
pytest.importorskip("lazrs")
BERN = (381_000, 5_200_000, 600)  # in UTM zone 32


def keys(**values):
    """A record of GeoTIFF keys, as k3072=32632."""
    rows = [(1, 1, 0, len(values)), *((int(key[1:]), 0, 1, v) for key, v in values.items())]
    return laspy.VLR("LASF_Projection", 34735, "", b"".join(struct.pack("<4H", *r) for r in rows))


@pytest.fixture
def survey(rng):
    """A cloud whose other fields hold random bytes."""

    def make(crs="EPSG:32632", form=6, centre=BERN, scales=(0.01,) * 3, reach=50_000, count=300):
        header = laspy.LasHeader(point_format=form)
        header.add_extra_dim(laspy.ExtraBytesParams("echo", "u2"))
        if isinstance(crs, str):
            header.add_crs(pyproj.CRS(crs))
        elif crs:
            header.vlrs.extend(crs if isinstance(crs, list) else [crs])
        header.scales, header.offsets = np.array(scales), np.array(centre, float)
        cloud = laspy.LasData(header, laspy.ScaleAwarePointRecord.zeros(count, header=header))
        cloud.points.array.view(np.uint8)[:] = rng.integers(256, size=cloud.points.array.nbytes)
        if form:
            cloud.gps_time = rng.random(count)
        cloud.X, cloud.Y = rng.integers(-reach, reach, (2, count))
        cloud.Z = rng.integers(-5000, 5000, count)
        return cloud

    return make


@pytest.fixture
def run(geodcore, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def convert(cloud, target, *options, source="auto", old="in.las", new="out.las"):
        if isinstance(cloud, bytes):
            Path(old).write_bytes(cloud)
        else:
            cloud.write(old)
        outcome = geodcore("convert", source, target, old, "-o", new, *options)
        return outcome, None if outcome.status else laspy.read(new)

    return convert


def by_proj(xyz, source, target):
    ends = (pyproj.CRS(code).to_3d() for code in (source, target))
    return np.array(pyproj.Transformer.from_crs(*ends, always_xy=True).transform(*xyz.T)).T


def assert_near(cloud, expected, slack=0.52):
    assert np.all(np.abs(cloud.xyz - expected) <= slack * cloud.header.scales)
    assert cloud.header.mins.tolist() == cloud.xyz.min(axis=0).tolist()
    assert cloud.header.maxs.tolist() == cloud.xyz.max(axis=0).tolist()


def other_bytes(cloud):
    return cloud.points.array.view(np.uint8).reshape(len(cloud), -1)[:, 12:].tobytes()


@pytest.mark.parametrize(
    ("form", "old", "new"),
    [(0, "las", "laz"), (3, "laz", "las"), (5, "las", "las"), (6, "laz", "laz"), (8, "las", "laz")],
)
def test_only_the_coordinates_and_the_system_change(run, survey, form, old, new):
    cloud = survey(form=form)
    cloud.header.file_source_id, cloud.header.system_identifier = 77, "scanner"
    cloud.vlrs.append(laspy.VLR("survey", 1, "flight", b"\0kept\xff"))
    outcome, result = run(cloud, "EPSG:2056", old=f"in.{old}", new=f"out.{new}")
    assert outcome.status == 0, outcome.err
    assert_near(result, by_proj(cloud.xyz, 32632, 2056))
    assert other_bytes(result) == other_bytes(cloud)
    header = result.header
    assert header.parse_crs().to_epsg() == 2056
    assert header.scales.tolist() == [0.01] * 3
    assert (header.are_points_compressed, header.global_encoding.wkt) == (new == "laz", form > 5)
    assert Path(f"out.{new}").read_bytes()[:94] == Path(f"in.{old}").read_bytes()[:94]
    assert header.vlrs.get_by_id("survey")[0].record_data == b"\0kept\xff"
    assert header.number_of_points_by_return.tolist() == (
        laspy.read(f"in.{old}").header.number_of_points_by_return.tolist()
    )


@pytest.mark.parametrize("new", ["out.las", "out.laz"])
def test_records_after_the_points(run, survey, new):
    cloud = survey(crs=None, form=9)
    cloud.scanner_channel[:] = 2
    wkt = pyproj.CRS(32632).to_wkt("WKT1_GDAL").encode()
    records = [
        ("LASF_Projection", 2112, wkt),
        ("LAStools", 30, b"index"),
        ("LASF_Spec", 65535, b"w"),
    ]
    cloud.evlrs = laspy.vlrs.vlrlist.VLRList(laspy.VLR(o, n, "", body) for o, n, body in records)
    cloud.write("in.las")
    data = bytearray(Path("in.las").read_bytes())
    struct.pack_into("<Q", data, 227, len(data) - 61)  # the start of the waveforms
    outcome, result = run(bytes(data), "LV95", new=new)
    assert [(r.user_id, r.record_data) for r in result.evlrs] == [("LASF_Spec", b"w")]
    assert result.header.start_of_waveform_data_packet_record == os.path.getsize(new) - 61
    assert result.header.parse_crs().to_epsg() == 2056
    assert "index is left out" in outcome.err
    assert "waveforms" in outcome.err


@pytest.mark.parametrize(
    ("target", "scales"),
    [(4326, [1e-8, 1e-8, 0.01]), (4978, [0.01] * 3), (3857, [0.01] * 3), (32631, [0.01] * 3)],
)
def test_there_and_back_within_a_step(run, survey, target, scales):
    cloud = survey(form=1)
    _, there = run(cloud, f"EPSG:{target}")
    assert_near(there, by_proj(cloud.xyz, 32632, target))
    assert there.header.scales.tolist() == scales
    assert target == 4978 or np.array_equal(there.Z, cloud.Z)
    _, back = run(there, "EPSG:32632")
    assert np.abs(back.xyz - cloud.xyz).max() <= 0.0142


@pytest.mark.parametrize(("scale", "warned"), [(0.05, False), (0.001, True)])
def test_a_cloud_across_the_antimeridian_does_not_overflow(run, survey, monkeypatch, scale, warned):
    monkeypatch.setattr("geodcore._cli.commands.cloud._SLICE", 50)
    cloud = survey("EPSG:32660", centre=(833_978, 0, 0), scales=[scale] * 3)
    cloud.X = np.sort(cloud.X)
    outcome, result = run(cloud, "WGS84", new="out.laz")
    assert_near(result, by_proj(cloud.xyz, 32660, 4326))
    assert np.ptp(result.xyz[:, 0]) > 359
    assert ("X spans too much" in outcome.err) == warned


def test_many_batches_keep_their_order(run, survey):
    cloud = survey(form=0, count=320_000)
    _, result = run(cloud, "EPSG:32632", new="in.las")
    assert result.points.array.tobytes() == cloud.points.array.tobytes()


@pytest.mark.parametrize("form", [1, 6])
def test_heights_above_sea_level(run, survey, form):
    # NGA's test value for EGM96: the geoid is 31.628 m below the ellipsoid here.
    cloud = survey("EPSG:4326", form, (-90.220845, 38.628155, 100), (1e-8, 1e-8, 0.001))
    _, result = run(cloud, "EPSG:32615", "--target-geoid", "EGM96")
    assert result.xyz[:, 2] == pytest.approx(cloud.xyz[:, 2] + 31.628, abs=0.03)
    outcome, back = run(result, "WGS84")  # the file itself now says so
    assert "Z in m above EGM96" in outcome.err
    assert back.xyz[:, 2] == pytest.approx(cloud.xyz[:, 2], abs=0.0011)


def test_heights_in_feet(run, survey):
    stated = keys(k1024=1, k3072=2263, k3076=9003, k4096=5703, k4099=9003)
    cloud = survey(stated, 1, (990_000, 200_000, 100))
    geoids = ["--source-geoid", "EGM96", "--target-geoid", "EGM96"]
    _, result = run(cloud, "EPSG:26918", *geoids)
    assert_near(result, by_proj(cloud.xyz, 2263, 26918) * [1, 1, 1200 / 3937])
    assert result.header.scales.tolist() == [0.001] * 3
    outcome, result = run(cloud, "EPSG:26918")
    assert result or "add +5703 to TARGET's code" in outcome.err  # without NOAA's geoid
    _, result = run(cloud, "EPSG:26918+5703")
    assert_near(result, by_proj(cloud.xyz, 2263, 26918) * [1, 1, 1200 / 3937])
    outcome, _ = run(survey("EPSG:2263", 1, (990_000, 200_000, 100)), "EPSG:26918")
    assert "Z is taken to be in metres" in outcome.err


def wkt(text):
    return laspy.VLR("LASF_Projection", 2112, "", text.encode() + b"\0")


UTM18 = pyproj.CRS(26918).to_wkt("WKT1_GDAL")
ESRI18 = pyproj.CRS(26918).to_wkt("WKT1_ESRI")
IN_FEET = 'PARAMETER["Direction",1.0],UNIT["Foot_US",0.3048006096012192]]'
VERTCS = f'VERTCS["NAVD_1988",VDATUM["North_American_Vertical_Datum_1988"],{IN_FEET}'
ON_GRS80 = (
    f'VERTCS["NAD_1983",DATUM["D_NAD83",SPHEROID["GRS_1980",6378137,298.257222101]],{IN_FEET}'
)
NEW_YORK, FOOT = (585_000, 4_510_000, 100), 1200 / 3937


@pytest.mark.parametrize(
    ("records", "target", "factor"),
    [
        ([wkt(UTM18), keys(k4099=9003)], "26918", FOOT),
        ([wkt(UTM18), keys(k4096=6360)], "26918+5703", FOOT),
        ([wkt(UTM18), keys(k3072=26918, k4096=5703, k4099=9002)], "26918+5703", 0.3048),
        ([wkt(pyproj.CRS("EPSG:26918+6360").to_wkt()), keys(k3072=26918)], "26918+5703", FOOT),
        ([wkt(f"{ESRI18[:-1]},{VERTCS}]")], "26918+5703", FOOT),
        ([wkt(f"{ESRI18},{VERTCS}")], "26918+5703", FOOT),
        ([wkt(f"{ESRI18[:-1]},{ON_GRS80}]")], "26918", FOOT),
        ([keys(k3072=26918, k4098=5103)], "26918+6360", 1 / FOOT),
        ([keys(k3072=26918, k4096=32767, k4098=5103, k4099=9003)], "26918+5703", FOOT),
    ],
)
@pytest.mark.parametrize("form", [1, 6])
def test_heights_are_found_wherever_the_file_states_them(
    run, survey, records, target, factor, form
):
    cloud = survey(records, form, NEW_YORK)
    outcome, result = run(cloud, f"EPSG:{target}")
    assert outcome.status == 0, outcome.err
    assert_near(result, cloud.xyz * [1, 1, factor])


def test_units_that_contradict_each_other_stop_the_run(run, survey):
    feet = survey(keys(k3072=26918, k4096=5703, k4099=9003), 1, NEW_YORK)
    torn = survey([wkt(pyproj.CRS("EPSG:26918+5703").to_wkt()), keys(k4099=9003)], 6, NEW_YORK)
    unknown = survey(keys(k3072=26918, k4096=5703, k4099=32767), 1, NEW_YORK)
    for cloud, source, message in [
        (feet, "EPSG:26918+5703", "states Z in feet, but SOURCE has it in m"),
        (torn, "auto", "states both m and feet"),
        (unknown, "auto", "unknown unit"),
    ]:
        outcome, _ = run(cloud, "EPSG:26918+5703", source=source)
        assert (outcome.status, message in outcome.err) == (2, True), outcome.err
        outcome, result = run(cloud, "EPSG:26918+5703", source="EPSG:26918+6360")
        assert_near(result, cloud.xyz * [1, 1, FOOT])
        assert "warning" not in outcome.err


@pytest.mark.parametrize(
    ("target", "start"),
    [
        ("EPSG:4979", "GEOGCS"),
        ("EPSG:4978", "GEOCCS"),
        ("EPSG:8857", "PROJCS"),
        ("+proj=utm +zone=32 +datum=WGS84 +vunits=us-ft +type=crs", "COMPD_CS"),
    ],
)
def test_wkt_is_written_in_version_1(run, survey, target, start):
    cloud = survey()
    _, there = run(cloud, target)
    assert there.header.vlrs.get_by_id("LASF_Projection")[0].string.startswith(start)
    assert np.abs(run(there, "EPSG:32632")[1].xyz - cloud.xyz).max() < 0.02


@pytest.mark.parametrize("form", [4, 5])
def test_old_waveforms_have_the_version_that_laszip_knows(run, survey, form):
    cloud = survey(form=form)
    _, result = run(cloud, "LV95", new="out.laz")
    assert other_bytes(result) == other_bytes(cloud)
    assert struct.pack("<3H", 9, 29, 1) in Path("out.laz").read_bytes()[:2000]


@pytest.mark.parametrize("form", [9, 10])
def test_waveforms_of_several_channels_are_never_spoilt(run, survey, form):
    cloud = survey(form=form)
    outcome, _ = run(cloud, "LV95", new="out.laz")
    assert (outcome.status, os.path.exists("out.laz")) == (2, False)
    assert "several scanner channels" in outcome.err
    assert other_bytes(run(cloud, "LV95")[1]) == other_bytes(cloud)
    cloud.scanner_channel[:] = 3
    assert other_bytes(run(cloud, "LV95", new="out.laz")[1]) == other_bytes(cloud)


@pytest.mark.parametrize("name", ["in.las", "in.laz"])
def test_the_legacy_count_wins(run, survey, name):
    cloud = survey(count=100)
    cloud.write(name)

    def counting(legacy, wide):
        data = bytearray(Path(name).read_bytes())
        struct.pack_into("<I", data, 107, legacy)
        struct.pack_into("<Q", data, 247, wide)
        return run(bytes(data), "LV95", old=name)

    for wide in (0, 40, 100, 500):
        assert other_bytes(counting(100, wide)[1]) == other_bytes(cloud)
    for legacy, wide in ((0, 0), (40, 100)):
        assert f"counts {legacy} points, but it holds" in counting(legacy, wide)[0].err


def test_a_named_source_wins_with_a_warning(run, survey):
    cloud = survey("EPSG:32633")
    outcome, result = run(cloud, "LV95", source="EPSG:32632")
    assert_near(result, by_proj(cloud.xyz, 32632, 2056))
    assert "states 'WGS 84 / UTM zone 33N'" in outcome.err
    assert "warning" not in run(survey(), "LV95", source="UTM 32N")[0].err


def test_systems_without_a_code(run, survey):
    site = "+proj=tmerc +lon_0=7.4 +lat_0=47 +datum=WGS84 +type=crs"
    cloud = survey(form=1)
    _, there = run(cloud, site)
    assert_near(there, by_proj(cloud.xyz, 32632, site))
    assert_near(run(there, "EPSG:32632")[1], cloud.xyz, slack=1.01)


def test_a_cloud_without_points(run, survey):
    _, result = run(survey(count=0), "LV95", new="out.laz")
    assert (len(result), result.header.parse_crs().to_epsg()) == (0, 2056)


def test_failures_leave_the_old_output_whole(run, survey):
    survey().write("whole.las")
    survey().write("whole.laz")
    las, laz = Path("whole.las").read_bytes(), Path("whole.laz").read_bytes()
    polar = survey("EPSG:4326", centre=(0, 89.5, 0), scales=(1e-6, 1e-6, 0.01))
    polar.Y[200] = 600_000
    Path("out.las").write_text("old")
    for cloud, options, status, message in [
        (polar, [], 1, "point 201 ("),
        (las[:-100], [], 2, "counts 300 points, but it holds 296"),
        (las[:150], [], 2, "not a sound point cloud"),
        (las[:100] + b"\xff" * 4 + las[104:], [], 2, "over the limit"),
        (laz[:-2000], [], 2, "not a sound point cloud"),
        (survey(None), [], 2, "states no coordinate system: name the system"),
        (survey(keys(k1024=1, k2048=4326, k3072=32767), 1), [], 2, "no system with an EPSG code"),
        (survey(keys(k3072=32632, k3076=9002), 1), [], 2, "another unit"),
        (las, ["--columns", "1,2"], 2, "--columns does not apply"),
        (las, ["--epoch", "gps_time"], 2, "a decimal year"),
        (b"E,N\n2600000,1200000\n", [], 2, "no LAS or LAZ point cloud"),
    ]:
        outcome, _ = run(cloud, "ECEF", *options)
        assert (outcome.status, Path("out.las").read_text()) == (status, "old"), outcome.err
        assert message in outcome.err
    assert sorted(os.listdir()) == ["in.las", "out.las", "whole.las", "whole.laz"]
    for source in ("auto", "UTM 32N"):
        assert "-o FILE.las" in run(las, "LV95", source=source, new="out.csv")[0].err


def test_the_example(capfd):
    runpy.run_path(Path(__file__).parents[2] / "examples" / "point_cloud.py", run_name="__main__")
    out, _ = capfd.readouterr()
    assert "CH1903+ / LV95 + EGM96 height" in out
    east, north, height = map(float, out.rpartition(" at ")[2].split(","))
    assert (east, north) == pytest.approx(
        by_proj(np.array([396_000, 5_177_000, 635]), 32632, 2056)[:2], abs=0.01
    )
    assert 635 - 52 < height < 635 - 47  # the geoid's height in the Swiss Alps


@pytest.mark.parametrize(("stated", "is_other"), [(5799, False), (9451, True)])
def test_two_vertical_ensembles_are_told_apart(run, survey, stated, is_other):
    record = laspy.vlrs.known.WktCoordinateSystemVlr(pyproj.CRS(f"EPSG:25832+{stated}").to_wkt())
    outcome, _ = run(survey(record), "EPSG:25833+5799", source="EPSG:25832+5799")
    assert outcome.status == 0
    assert ("but SOURCE is used" in outcome.err) == is_other
