"""The rules of routes, each on the kind of case that once broke it. Figures are from pyproj 3.7."""

import pickle
import shutil
import subprocess
import sys

import numpy as np
import pytest
from grid_files import gtx, hill, nodes, ntv2, subgrid

import geodcore as gc

pyproj = pytest.importorskip("pyproj")
pytestmark = pytest.mark.any_level
T = gc.Transformer
EGM96 = gc.Geoid("EGM96")
WRAPPED = "+proj=longlat +datum=WGS84 +lon_wrap=180"
grids_aside = pytest.mark.filterwarnings("ignore:.*a less accurate operation stands in")
to_itrf96 = pytest.mark.skipif(
    pyproj.proj_version_str.startswith("9.4."), reason="PROJ 9.4 fails from WGS 84 to ITRF96"
)


def near(*expected, within=1e-3):
    return pytest.approx(expected, abs=within)


@pytest.fixture
def ostn15(tmp_path):
    """A folder with a made-up grid under the name of OSTN15, for a part of England."""
    grid = subgrid("all", "NONE", 51, 53, -2, 0, 1, lambda lat, lon: (1 / 1024, -1 / 512))
    (tmp_path / "OSTN15_NTv2_OSGBtoETRS.gsb").write_bytes(ntv2([grid]))
    return tmp_path


class TestAHeightMovesNoPosition:
    def test_the_datum_shift_stays(self):
        found = T(28350, "EPSG:7850+5773").forward(400500, 6500000, 60)
        assert found[:2] == near(400500.998, 6500001.495)
        assert found == T(28350, 7850, target_geoid="EGM96").forward(400500, 6500000, 60)

    def test_the_epoch_stays(self):
        found = T(7912, "EPSG:25832+5773").forward(50, 9, 200, 2025)
        assert found[:2] == near(499999.344, 5538630.064)

    def test_the_planner_stays(self):
        madrid = 440000, 4474000, 650
        assert (
            T("EPSG:23030+5773", 4326).forward(*madrid)[:2] == T(23030, 4326).forward(*madrid)[:2]
        )

    @pytest.mark.parametrize("other", [4326, 4978, 4230])
    def test_egm96_is_not_read_on_an_old_datum(self, other):
        start = T(4326, other).forward(52, -1, 100)
        transformer = T(other, "EPSG:27700+5773")
        found = transformer.forward(*start)
        assert found[2] == pytest.approx(EGM96.above_geoid(52, -1, 100), abs=1e-5)
        back = T(other, 4978).forward(*transformer.inverse(*found))
        assert back == near(*gc.geodetic_to_ecef(52, -1, 100))

    def test_a_height_above_the_sea_is_the_same_on_both_datums(self):
        found = T("EPSG:4326+5714", "EPSG:27700+8050").forward(52, -1, 30.48)  # in feet there
        assert found == near(*T(4326, 27700).forward(52, -1, 30.48)[:2], 100, within=1e-9)

    def test_egm96_is_read_on_wgs84_where_proj_knows_the_way(self):
        """NAD83(CSRS) lies 1.5 m from it, and the height is 0.2 m from one read on that datum."""
        ends = pyproj.CRS(3348).to_3d(), "EPSG:3153+5773"
        group = pyproj.transformer.TransformerGroup(ends[0], 4979)
        start = T(4617, 3348).forward(54, -125, 500)
        expected = EGM96.above_geoid(*group.transformers[0].transform(*start))
        found = T(3348, ends[1]).forward(*start)
        assert found == near(*T(3348, 3153).forward(*start)[:2], expected, within=1e-5)
        ways = [pipeline.forward(*start) for pipeline in T(3348, ends[1]).pipelines]
        assert near(*found, within=1e-6) in ways

    def test_heights_alone_are_not_computed_twice(self):
        steps = T(4258, "EPSG:3035+5773")._forward.get(3).steps
        assert "detour.measure" not in [step.kernel for step in steps]

    def test_a_detour_to_wgs84_has_the_planner_of_the_route(self):
        """The catalogue's shift for Pulkovo 1942 gives a height that is metres from PROJ's."""
        peer = pyproj.Transformer.from_crs(pyproj.CRS(4284).to_3d(), 4979)
        above_sea = EGM96.above_geoid(*peer.transform(55, 40, 100))
        found = T(4284, 2529, source_geoid="EGM96").forward(55, 40, above_sea)
        assert found[2] == pytest.approx(100, abs=1e-5)

    def test_a_depth(self):
        assert T("EPSG:4326+5714", "EPSG:4326+5715").forward(10, 20, -30) == (10, 20, 30)

    def test_with_a_shift_of_the_callers(self):
        shift = gc.Helmert((100, 200, 300))
        found = T(4326, "EPSG:4230+5773", shift=shift).forward(47, 8, 500)
        assert found == near(*T(4326, 4230, shift=shift).forward(47, 8, 500)[:2], 451.611)

    def test_one_operation_for_both_serves_only_where_it_holds(self):
        transformer = T(7414, 4979)
        expected = pyproj.Transformer.from_crs(7414, 4979).transform(34.5, 131.5, 100)
        assert transformer.forward(34.5, 131.5, 100) == near(*expected, within=1e-9)
        with pytest.warns(gc.DomainWarning, match="outside the grids and areas"):
            assert np.isnan(transformer.forward(40.96219, 141.574227, 100)).all()


class TestAProjectionChangesNoHeight:
    def test_web_mercator(self):
        assert T("EPSG:4326+5773", 3857).forward(47, 8, 500)[2] == pytest.approx(548.389, abs=1e-3)

    def test_web_mercator_after_a_shift_from_a_system_in_3d(self):
        expected = pyproj.Transformer.from_crs(4993, 4979).transform(18, 103, 200)[2]
        assert abs(expected - 200) > 1
        assert T(4993, 3857).forward(18, 103, 200)[2] == pytest.approx(expected, abs=1e-6)

    def test_feet(self):
        in_feet = "+proj=utm +zone=32 +datum=WGS84 +vunits=ft"
        assert T(in_feet, 3857).forward(5e5, 5e6, 100)[2] == pytest.approx(30.48)
        assert T(3857, in_feet, target_geoid="EGM96").forward(*T(4326, 3857).forward(47, 8, 500))[
            2
        ] == pytest.approx(451.611 / 0.3048, abs=1e-2)


class TestNothingGivenIsIgnored:
    def test_a_grid_serves_the_built_in_route_where_it_reaches(self, ostn15):
        transformer, plain = T(4277, 4258, grids=[ostn15]), T(4277, 4258)
        assert transformer.forward(52, -1) == near(52 + 1 / 1024, -1 - 1 / 512, 0, within=1e-9)
        assert transformer.forward(55, -3) == plain.forward(55, -3)
        assert transformer.forward_velocity(52, -1, 0, 1, 2, 3, 2020) == plain.forward_velocity(
            52, -1, 0, 1, 2, 3, 2020
        )

    def test_a_grid_serves_a_part_of_the_built_in_route(self, ostn15):
        in_etrs89 = T("ITRF2020", 4258).forward(52, -1, 0, 2025)
        expected = in_etrs89[0] - 1 / 1024, in_etrs89[1] + 1 / 512
        found = T("ITRF2020", 4277, grids=ostn15).forward(52, -1, 0, 2025)
        assert found[:2] == near(*expected, within=1e-8)

    def test_only_the_callers_folders_change_the_built_in_route(self, ostn15, monkeypatch):
        expected = T(4277, 4258).forward(52, -1)
        monkeypatch.setenv("PROJ_DATA", str(ostn15))
        (empty := ostn15 / "empty").mkdir()
        assert T(4277, 4258, grids=empty).forward(52, -1) == expected

    def test_grids_that_cannot_be_used(self, ostn15):
        with pytest.warns(gc.AccuracyWarning, match='grids= has no part .* planner="catalogue"'):
            T(4277, 4258, grids=ostn15, planner="catalogue")
        with pytest.warns(gc.AccuracyWarning, match="absent, which is no folder"):
            T(4326, 3395, grids=ostn15 / "absent")
        script = "import sys; sys.modules['pyproj'] = None; import geodcore as gc\n"
        script += "gc.Transformer(4277, 4258, grids=sys.argv[1])"
        done = subprocess.run(
            [sys.executable, "-c", script, ostn15], capture_output=True, text=True
        )
        assert "grids= has no part in the datum shift without pyproj" in done.stderr

    @grids_aside
    def test_lon_wrap(self):
        there, back = T(26917, WRAPPED), T(WRAPPED, 26917)
        for convert in (there.forward, back.inverse, there.pipelines[0].forward):
            assert convert(571666, 5539109)[:2] == near(49.999993, 279.999994, within=1e-6)
        assert back.forward(49.99999272319394, 279.999993604676) == near(571666, 5539109, 0)
        assert there.bounds(571666, 5539109, 571666, 5539109)[1::2] == near(280, 280)
        in_radians = T(4326, WRAPPED, unit="rad").forward(0, [-1, 0, 1])[1]
        assert in_radians.tolist() == near(2 * np.pi - 1, 0, 1, within=1e-15)

    @pytest.mark.parametrize(
        ("box", "expected"),
        [
            ((0, 170, 1, -170), (170, 190)),
            ((0, -10, 1, 10), (350, 10)),
            ((0, -10, 1, 0), (350, 360)),
        ],
    )
    def test_lon_wrap_moves_the_seam_of_bounds(self, box, expected):
        assert T(4326, WRAPPED).bounds(*box)[1::2] == near(*expected, within=1e-9)

    @pytest.mark.parametrize(
        ("string", "code"), [(WRAPPED, 4326), ("+proj=merc +datum=WGS84 +over", 3395)]
    )
    def test_a_string_that_proj_keeps_whole_gets_its_datum_shift(self, string, code):
        expected = pyproj.Transformer.from_crs(pyproj.CRS(4289).to_3d(), pyproj.CRS(code).to_3d())
        assert T(4289, string).forward(52, 5, 0) == near(*expected.transform(52, 5, 0), within=1e-6)

    @pytest.mark.parametrize("idle", ["+foo=3", "+lat_1=10", "+lon_wrap=180", "+south"])
    def test_a_parameter_that_proj_drops(self, idle):
        with pytest.warns(gc.AccuracyWarning, match=rf"\{idle.partition('=')[0]} has no effect"):
            T(4326, f"+proj=merc +datum=WGS84 {idle}")

    @pytest.mark.parametrize(
        "string",
        [
            "+proj=tmerc +lat_0=0 +lon_0=9 +k_0=0.9996 +x_0=500000 +datum=WGS84 +axis=enu +no_defs",
            "+proj=utm +zone=32 +south +datum=WGS84 +to_meter=0.3048",
            "+proj=merc +a=6378137 +b=6378137 +lat_ts=0.0 +k=1.0 +units=m +nadgrids=@null +wktext",
        ],
    )
    def test_a_parameter_that_proj_only_respells(self, string):
        assert np.isfinite(T(4326, string).forward(-1, 9)).all()

    def test_an_epoch_that_would_count_in_a_realisation(self):
        transformer = T(4326, 6342)
        with pytest.warns(gc.AccuracyWarning, match="name a realisation of WGS 84, such as .*9755"):
            assert transformer.forward(40, -105, 0, 2025) == transformer.forward(40, -105, 0)

    @pytest.mark.parametrize("target", [3395, 28992, 2056])
    def test_an_epoch_that_would_not(self, target):
        point = (52, 5) if target == 28992 else (47, 8)
        assert T(4326, target).forward(*point, 0, 2025) == T(4326, target).forward(*point)

    def test_a_rotated_pole_is_on_its_datum(self):
        rotated = "+proj=ob_tran +o_proj=longlat +o_lat_p=40 +o_lon_p=0 +lon_0=10 +datum=WGS84"
        lon, lat = pyproj.Transformer.from_crs(4326, rotated).transform(52, 5)
        expected = T(4326, 28992, target_geoid="EGM96").forward(52, 5, 100)
        assert T(rotated, 28992, target_geoid="EGM96").forward(lat, lon, 100) == near(*expected)
        assert T(rotated, 4326, shift=gc.Helmert()).forward(lat, lon) == near(52, 5, 0, within=1e-9)


class TestMoreFilesNeverHurt:
    @to_itrf96
    def test_a_step_that_geodcore_lacks(self, tmp_path):
        (tmp_path / "nz_linz_nzgd2000-20180701.json").write_text("{}")
        with pytest.warns(gc.AccuracyWarning) as caught:
            transformer = T(4959, 7907, grids=tmp_path)
        assert any("passed over" in str(w.message) and "defmodel" in str(w.message) for w in caught)
        assert np.isfinite(transformer.forward(-41, 174, 0, 2020)).all()

    def test_a_damaged_file(self, tmp_path):
        (tmp_path / "BETA2007.gsb").write_bytes(b"damaged")
        with pytest.warns(gc.AccuracyWarning, match=r"passed over.*BETA2007\.gsb"):
            found = T(4314, 4326, grids=tmp_path).forward(51, 9)
        assert found[:2] == near(*pyproj.Transformer.from_crs(4314, 4326).transform(51, 9))

    def test_an_operation_that_would_need_an_epoch(self, tmp_path, reference_dir):
        pytest.importorskip("tifffile")
        shutil.copy(reference_dir / "models" / "eur_nkg_nkgrf17vel.tif", tmp_path)
        transformer = T(9755, 4977, grids=tmp_path)
        with pytest.warns(gc.AccuracyWarning, match="passed over.* needs epoch="):
            assert transformer.forward(60, 15, 0) == near(60, 15, 0, within=1e-7)
        assert transformer.forward(60, 15, 0, 2025)[1] < 15 - 5e-6

    def test_a_geoid_that_is_no_longer_needed(self, tmp_path):
        (tmp_path / "egm08_25.gtx").write_bytes(gtx(nodes(hill)))
        with pytest.warns(gc.AccuracyWarning, match="target_geoid= is not used"):
            transformer = T(4979, 9518, grids=tmp_path, target_geoid="EGM96")
        assert transformer.forward(47, 8, 500)[2] == pytest.approx(500 - hill(47, 8))


class TestBallparkComesLast:
    @grids_aside
    def test_through_etrs89(self):
        transformer = T("ITRF2020", 28992)
        assert transformer.forward(52, 5, 0, 2025)[:2] == near(128409.48, 445805.87, within=0.01)
        assert transformer.pipelines[0].forward(52, 5, 0, 2025) == near(
            *transformer.forward(52, 5, 0, 2025), within=1e-6
        )
        with pytest.warns(gc.AccuracyWarning, match="less accurate route .* epoch="):
            assert transformer.forward(52, 5) == near(*T(4326, 28992).forward(52, 5))

    @to_itrf96
    def test_through_two_hubs(self):
        """But for a deformation model, NZGD2000 reaches ITRF96 only by WGS 84 and a later ITRF."""
        expected = T(9989, 7907).forward(-41, 174, 0, 2020)
        assert T(4959, 7907).forward(-41, 174, 0, 2020) == near(*expected, within=1e-3)


class TestAdviceWorks:
    @grids_aside
    def test_the_file_covers_the_place(self):
        with pytest.raises(FileNotFoundError, match="--file us_noaa_") as caught:
            T(2903, "EPSG:26913+5703")
        assert "mx_" not in str(caught.value)

    def test_a_grid_that_cannot_be_fetched_is_not_named(self):
        with pytest.raises(FileNotFoundError, match=r"target_geoid=.*\+5773") as caught:
            T(4979, "EPSG:4326+5714")
        assert "Und_min" not in str(caught.value)
        with pytest.warns(gc.AccuracyWarning, match="target_geoid= stands in for MSL height"):
            transformer = T(4979, "EPSG:4326+5714", target_geoid="EGM96")
        assert transformer.forward(47, 8, 500) == near(47, 8, 451.611)

    @grids_aside
    def test_a_geoid_stands_in_for_heights_in_feet(self):
        with pytest.warns(gc.AccuracyWarning, match="source_geoid= stands in for NAVD88"):
            transformer = T("EPSG:2263+6360", 3857, source_geoid="EGM96")
        expected = EGM96.above_ellipsoid(40.7, -74, 1200)
        assert transformer.forward(984250, 194305.339, 3937)[2] == pytest.approx(expected, abs=1e-6)


def test_a_warning_at_the_first_call_names_the_callers_line():
    with pytest.warns(gc.AccuracyWarning, match="without an epoch") as caught:
        T("ITRF2020", "OSGB36").forward(52.0, -1.0)
    assert caught[0].filename == __file__


def test_the_description_says_who_planned():
    last_lines = [T(system, 4326).description.split("\n")[-1] for system in (4230, 2056, 3395)]
    assert last_lines == [
        'planned by the catalogue; planner="proj" has better regional shifts for ED50',
        "planned by the catalogue",
        f"planned by PROJ {pyproj.proj_version_str}",
    ]


@pytest.mark.parametrize("code", [4149, 4150, 4171, 4223, 4230, 4258, 4275, 4277, 4284])
@pytest.mark.filterwarnings("ignore:Best transformation is not available")
def test_regional_shifts_are_mentioned_where_proj_has_better(code):
    built_in = T(code, 4326)
    group = pyproj.transformer.TransformerGroup(code, 4326, allow_ballpark=False)
    has_better = any(0 <= each.accuracy < built_in.accuracy for each in group.transformers)
    assert ("regional" in built_in.description) == has_better


def test_a_system_of_proj_that_0_2_0_pickled():
    stored = (
        b"\x80\x02cgeodcore._systems.planned\nPlannedSystem\n)\x81}"
        b"X\x04\x00\x00\x00textX\x09\x00\x00\x00EPSG:2263sb."
    )
    assert pickle.loads(stored) == T(4269, 2263).target


class TestAVerticalDatumThatIsAnEnsemble:
    """Denmark's DVR90 (EPSG:5799) and the British Isles' heights (EPSG:9451)."""

    def test_two_of_them_are_not_the_same(self):
        with pytest.raises((FileNotFoundError, gc.UnsupportedError)):
            T("EPSG:4258+9451", "EPSG:4258+5799")

    def test_one_is_the_same_as_itself_however_it_is_written(self):
        as_wkt = pyproj.CRS("EPSG:4258+5799").to_wkt("WKT1_GDAL")
        for source in ("EPSG:4258+5799", as_wkt):
            assert T(source, "EPSG:25832+5799").forward(55, 9, 10)[2] == 10

    def test_a_geoid_stands_in_for_its_grid(self):
        with pytest.warns(gc.AccuracyWarning, match="stands in for DVR90"):
            transformer = T("EPSG:4258+5799", 4937, source_geoid="EGM96")
        assert transformer.forward(55, 9, 10) == near(55, 9, EGM96.above_ellipsoid(55, 9, 10))


class TestAParameterCountsOnce:
    def test_the_unit_of_the_height_in_a_string_that_proj_keeps_whole(self):
        in_feet = "+proj=utm +zone=32 +datum=WGS84 +units=ft +vunits=ft +over"
        assert T(in_feet, 4979).forward(1.6e6, 1.7e7, 100)[2] == pytest.approx(30.48)

    @pytest.mark.parametrize("datum", ["+ellps=clrk80ign +towgs84=-263,6,431", "+datum=carthage"])
    def test_a_shift_replaces_that_of_a_string_that_proj_keeps_whole(self, datum):
        peer = pyproj.Transformer.from_pipeline(
            "+proj=pipeline +step +inv +proj=utm +zone=32 +ellps=clrk80ign "
            "+step +proj=cart +ellps=clrk80ign +step +proj=helmert +x=10 +y=20 +z=30"
        )
        ours = T(f"+proj=utm +zone=32 {datum} +over", 4978, shift=gc.Helmert((10, 20, 30)))
        assert ours.forward(5e5, 4e6, 100) == near(*peer.transform(5e5, 4e6, 100))

    def test_the_meridian_of_a_geocentric_system_under_a_shift(self):
        x_towards_90_east = "+proj=geocent +ellps=WGS84 +pm=90"
        ours = T(x_towards_90_east, 4978, shift=gc.Helmert((10, 20, 30)))
        assert ours.forward(4e6, 1e6, 4.8e6) == near(-999_990, 4_000_020, 4_800_030)
        assert ours.inverse(-999_990, 4_000_020, 4_800_030) == near(4e6, 1e6, 4.8e6)
