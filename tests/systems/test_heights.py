"""Heights above a geoid in a Transformer: by an argument, or by a compound system."""

import numpy as np
import pytest
from grid_files import gtx, hill, nodes

import geodcore as gc

EGM96 = gc.Geoid("EGM96")
BERN = 46.95, 7.44, 600.0


@pytest.fixture
def model(tmp_path):
    (tmp_path / "hill.gtx").write_bytes(gtx(nodes(hill)))
    return tmp_path / "hill.gtx"


@pytest.fixture
def pyproj():
    return pytest.importorskip("pyproj")


def test_egm96():
    transformer = gc.Transformer(4326, 4326, target_geoid="EGM96")
    assert transformer.forward(54.44, 9.88, 100) == pytest.approx((54.44, 9.88, 60.397), abs=1e-3)
    assert gc.Operation(transformer.inverse).inputs == ("lat", "lon", "H")
    assert "H above EGM96" in transformer.description
    ecef = gc.Transformer(4326, "ECEF", source_geoid=EGM96).forward(54.44, 9.88, 60.397)
    assert ecef == pytest.approx(gc.geodetic_to_ecef(54.44, 9.88, 100), abs=1e-3)


@pytest.mark.parametrize("other", ["WGS84", "ECEF", "ETRS89", "UTM 32N", "CH1903+", "NTF (Paris)"])
def test_a_geoid_is_not_read_on_an_old_datum(model, other):
    """Bessel's ellipsoid lies 50 m above that of WGS 84 here."""
    start = gc.Transformer("WGS84", other).forward(*BERN)
    expected = *gc.Transformer("WGS84", "LV95").forward(*BERN)[:2], BERN[2] - hill(*BERN[:2])
    there = gc.Transformer(other, "LV95", target_geoid=model)
    back = gc.Transformer("LV95", other, source_geoid=model)
    for found in (there.forward(*start), back.inverse(*start)):
        assert found == pytest.approx(expected, abs=3e-4)
    for found in (there.inverse(*there.forward(*start)), back.forward(*back.inverse(*start))):
        assert found == pytest.approx(start, abs=1e-7)


def test_from_one_geoid_to_another(model):
    transformer = gc.Transformer("LV95", "LV95", source_geoid="EGM96", target_geoid=model)
    easting, northing, _ = gc.Transformer("WGS84", "LV95").forward(*BERN)
    found = transformer.forward(easting, northing, EGM96.above_geoid(*BERN))
    assert found == pytest.approx((easting, northing, BERN[2] - hill(*BERN[:2])), abs=1e-6)


def test_a_geoid_goes_by_the_shift_that_is_given(grid_dir):
    """A grid leaves the height as it is, so a detour by the catalogue's Helmert would add 50 m."""
    grid = gc.GridShift(grid_dir / "CHENYX06_etrs.gsb")
    lat, lon, h = gc.Transformer("LV03", 4258, shift=grid, source_geoid=EGM96).forward(
        6e5, 2e5, 550
    )
    assert h == pytest.approx(EGM96.above_ellipsoid(lat, lon, 550), abs=1e-6)


def test_a_geoid_with_an_epoch_and_another_unit(model):
    lat, lon, h = gc.Transformer("ITRF2020", "ETRF2000").forward(*BERN, 2030)
    transformer = gc.Transformer("ITRF2020", "ETRF2000", unit="rad", target_geoid=model)
    found = transformer.forward(*np.radians(BERN[:2]), BERN[2], 2030)
    assert found[2] == pytest.approx(h - hill(lat, lon), abs=1e-7)


def test_a_point_outside_the_geoid(model):
    transformer = gc.Transformer("WGS84", "UTM 32N", target_geoid="hill.gtx", grids=model.parent)
    for convert, point in ((transformer.forward, (50, 9)), (transformer.inverse, (5e5, 6e6))):
        with pytest.warns(gc.DomainWarning, match=r"outside the grid hill\.gtx"):
            assert np.isnan(convert(*point)).all()


def test_a_geoid_needs_a_height():
    with pytest.raises(ValueError, match="target_geoid does not apply to WGS 84 ECEF"):
        gc.Transformer("WGS84", "ECEF", target_geoid="EGM96")


@pytest.mark.any_level
class TestPlanned:
    @pytest.mark.parametrize("compound", [9707, "EPSG:4326+5773", "EPSG:32632+5773"])
    def test_our_egm96_serves_where_proj_asks_for_it(self, pyproj, compound):
        transformer = gc.Transformer(4979, compound)
        result = transformer.forward(54.44, 9.88, 100)
        assert result[2] == pytest.approx(60.397, abs=1e-3)
        assert transformer.inverse(*result) == pytest.approx((54.44, 9.88, 100), abs=1e-8)

    def test_egm96_with_a_shift_that_proj_finds_on_its_second_search(self, pyproj):
        with pytest.warns(gc.AccuracyWarning, match="less accurate .* de_adv_BETA2007"):
            found = gc.Transformer(4326, "EPSG:3396+5773").forward(51, 10.3, 100)
        northing, easting, _ = pyproj.Transformer.from_crs(4326, 3396).transform(51, 10.3, 100)
        expected = easting, northing, EGM96.above_geoid(51, 10.3, 100)
        assert found == pytest.approx(expected, abs=1e-6)

    def test_a_height_without_its_grid_raises(self, pyproj):
        with pytest.raises(FileNotFoundError, match=r"pyproj sync --file nl_nsgi_nlgeo2018\.tif"):
            gc.Transformer(7415, 4326)

    def test_a_grid_under_its_old_name(self, pyproj, model):
        model.rename(model.with_name("egm08_25.gtx"))
        transformer = gc.Transformer(4979, 9518, grids=[model.parent])
        assert transformer.forward(*BERN)[2] == pytest.approx(BERN[2] - hill(*BERN[:2]), abs=1e-7)
        with pytest.warns(gc.DomainWarning, match="outside the grid"):
            assert np.isnan(transformer.forward(0, 0, 0)).all()

    def test_a_height_in_feet_needs_no_grid(self, pyproj):
        found = gc.Transformer("EPSG:2263+6360", "EPSG:4269+5703").forward(984250, 194305.339, 3937)
        assert found == pytest.approx((40.7, -74, 1200), abs=1e-8)

    def test_a_datum_on_grs_80_that_is_not_geocentric(self, pyproj):
        greek = gc.Transformer(4326, 4121).forward(38, 23, 100)
        found = gc.Transformer(4121, 2100, target_geoid="EGM96").forward(*greek)
        assert found[2] == pytest.approx(EGM96.above_geoid(38, 23, 100), abs=1e-6)

    def test_a_compound_system_takes_no_geoid(self, pyproj):
        with pytest.raises(ValueError, match="source_geoid does not apply"):
            gc.Transformer(9707, 4326, source_geoid="EGM96")
