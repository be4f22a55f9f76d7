"""Transformer.factors and Transformer.jacobian, through whole routes."""

import json
import pickle
import subprocess
import sys
from importlib.util import find_spec

import numpy as np
import oracle
import pytest
from conversions import GRID, MOVING, STATIC, TO_SWISS
from grid_files import gtx, hill, nodes, ntv2, page, slope, subgrid, tiff
from oracle import mp

import geodcore as gc
from geodcore._operations.derivatives.conversions import Jacobian
from geodcore._proj.recipe import Recipe

pytestmark = pytest.mark.filterwarnings("ignore::geodcore.AccuracyWarning")
planned = pytest.mark.skipif(not find_spec("pyproj"), reason="needs pyproj")
far_too = pytest.mark.filterwarnings("ignore::geodcore.AreaWarning")
HAIR = 1e-9  # degrees: 0.1 mm


def assert_close(found, expected, bound=1e-9):
    np.testing.assert_allclose(found, expected, rtol=0, atol=bound)


def degree(ellipsoid, lat, h):
    """The metres in a degree of latitude and in one of longitude, and 1 for the height."""
    radii = ellipsoid.meridian_radius(lat) + h, ellipsoid.prime_vertical_radius(lat) + h
    return np.array([*np.radians(radii) * (1, np.cos(np.radians(lat))), 1])


def differences(convert, point, steps):
    """Central and of the fourth order, so only for a point far from any cut or border."""
    moves = np.multiply.outer([-2, -1, 1, 2], np.diag(steps))
    results = np.array(convert(*(point + moves).T))  # by result, axis and move
    return results @ np.array([1, -8, 8, -1]) / 12 / steps


def local_axes(lat, lon):
    """The columns point north, east and up."""
    origin = np.array(oracle.ecef(lat, lon, 0, gc.WGS84))
    east, north, up = np.array(
        [oracle.enu(origin + axis, lat, lon, 0, gc.WGS84) for axis in np.eye(3)], float
    ).T
    return np.transpose([north, east, up])


class TestFactors:
    @planned
    def test_arizona_east_in_feet(self):
        there, back = gc.Transformer(4269, 2222), gc.Transformer(2222, 4269)
        expected = 0.08832006, 0.99990306, 0.99990306
        assert_close(there.factors(32, -110), expected, 5e-9)
        assert_close(back.factors(*there.forward(32, -110)[:2]), expected, 5e-9)

    @pytest.mark.parametrize(
        ("source", "target", "formula", "point"),
        [
            ("CH1903+", "LV95", oracle.swiss, (46.2, 10.1)),
            ("WGS84", "UTM 32N", oracle.transverse_mercator, (61, 5)),
            (4171, 2154, oracle.lambert, (43, -1)),
        ],
    )
    def test_beside_the_formulas(self, source, target, formula, point):
        transformer = gc.Transformer(source, target)
        convergence, scale = oracle.factors(formula, *point, transformer.target.projection)
        assert_close(transformer.factors(*point), (convergence, scale, scale), 2e-9)

    def test_a_point_of_another_datum_is_shifted_first(self):
        lat, lon, _ = gc.Transformer("WGS84", "CH1903+").forward(46.2, 10.1)
        convergence, scale = oracle.factors(oracle.swiss, lat, lon, TO_SWISS.target.projection)
        on_utm = gc.Transformer("WGS84", "UTM 32N").forward(46.2, 10.1)[:2]
        assert_close(TO_SWISS.factors(46.2, 10.1), (convergence, scale, scale), 2e-9)
        assert_close(
            gc.Transformer("UTM 32N", "LV95").factors(*on_utm), (convergence, scale, scale), 2e-9
        )

    def test_the_combined_factor_has_the_radius_of_each_direction(self):
        utm = gc.Transformer("WGS84", "UTM 32N")
        radii = np.array([gc.WGS84.meridian_radius(47), gc.WGS84.prime_vertical_radius(47)])
        assert_close(utm.factors(47, 9, height=3000), (0, *(0.9996 * radii / (radii + 3000))))

    def test_web_mercator_is_not_conformal(self):
        a, cos = gc.WGS84.a, 0.5
        radii = np.array([gc.WGS84.meridian_radius(60), gc.WGS84.prime_vertical_radius(60)])
        for lon in (180, -180, 180 - HAIR, 540):
            assert_close(gc.Transformer(4326, 3857).factors(60, lon), (0, *(a / cos / radii)))

    def test_units_and_prime_meridians(self):
        from_paris, in_radians = (
            gc.Transformer(4807, 27572),
            gc.Transformer(4275, 27572, unit="rad"),
        )
        lat, lon = 50.0, 2.0  # gon, from Paris
        greenwich = np.radians([lat * 0.9, lon * 0.9 + from_paris.source.prime_meridian])
        convergence, scale = oracle.factors(oracle.lambert, 45, 1.8, from_paris.target.projection)
        assert_close(from_paris.factors(lat, lon), (convergence, scale, scale), 2e-9)
        assert_close(in_radians.factors(*greenwich), (np.radians(convergence), scale, scale))

    @planned
    @pytest.mark.parametrize(
        "code", [2053, 2263, 3031, 3035, 3375, 3413, 5070, 5513, 5514, 6933, 8857, 28992, 32661]
    )
    def test_signs_and_sizes_are_pyprojs(self, code):
        import pyproj

        crs = pyproj.CRS(code)
        west, south, east, north = crs.area_of_use.bounds
        lat, lon = 0.3 * south + 0.7 * north, 0.8 * west + 0.2 * east
        theirs = pyproj.Proj(crs).get_factors(lon, lat)
        expected = theirs.meridian_convergence, theirs.meridional_scale, theirs.parallel_scale
        there = gc.Transformer(crs.geodetic_crs, code)
        on_map = there.forward(lat, lon)[:2]
        assert_close(there.factors(lat, lon), expected, 1e-7)
        assert_close(gc.Transformer(code, crs.geodetic_crs).factors(*on_map), expected, 1e-7)
        assert_close(gc.Transformer(code, code).factors(*on_map), expected, 1e-7)

    @planned
    def test_at_the_pole_of_a_polar_map(self):
        assert_close(gc.Transformer(4326, 32661).factors(90, 25), (25, 0.994, 0.994))
        assert_close(gc.Transformer(32661, 4326).factors(2e6, 2e6), (0, 0.994, 0.994))

    @planned
    @far_too
    def test_failures_have_their_causes(self):
        ease = gc.Transformer(4326, 6933)
        for point, height, cause in [
            ((90, 10), 0, "no derivative at the point"),
            ((91, 100), 0, "beyond ±90°"),
            ((10, 10), -7e6, "below the centre"),
        ]:
            with pytest.warns(gc.DomainWarning, match=f"1 point gave NaN.*{cause}"):
                assert np.isnan(ease.factors(*point, height=height)).all()

    def test_a_stray_is_flagged(self):
        with pytest.warns(gc.AreaWarning, match="far outside the area of use of CH1903"):
            TO_SWISS.factors(20, 8)
        with pytest.warns(gc.AreaWarning, match="far outside the area of use of CH1903"):
            gc.Transformer("LV95", "WGS84").factors(2.6e6, -1e6)

    @pytest.mark.parametrize(
        ("source", "target", "message"),
        [
            ("WGS84", "ETRS89", "neither WGS 84 nor ETRS89 has one"),
            (4978, "LV95", "needs z to reach"),
            ("ITRF2014", "LV95", "needs an epoch to reach"),
        ],
    )
    def test_refusals(self, source, target, message):
        with pytest.raises(ValueError, match=message):
            gc.Transformer(source, target).factors(47, 8)


class TestJacobian:
    @pytest.mark.parametrize(
        "point", [(47, 8, 4000), (-30, 180, 0), (89.999999, 50, 0), (90, 50, 0), (10, 20, 3.6e7)]
    )
    def test_to_ecef_is_the_local_frame(self, point):
        assert_close(gc.Transformer(4326, 4978).jacobian(*point), local_axes(*point[:2]), 1e-14)

    @pytest.mark.parametrize("method", ["auto", "iterative", "quartic", "pavlov"])
    def test_from_ecef(self, method):
        transformer = gc.Transformer(4978, 4326, method=method, unit="gon")
        assert_close(transformer.jacobian(*gc.geodetic_to_ecef(47, 8, 900)), local_axes(47, 8).T)

    def test_on_the_axis_north_is_along_the_meridian_of_greenwich(self):
        assert_close(gc.Transformer(4978, 4326).jacobian(0, 0, 6.4e6), local_axes(90, 0).T)

    def test_a_whole_chain_beside_its_formulas(self):
        transformer = gc.Transformer("WGS84", "LV95", shift=STATIC)
        projection, point = transformer.target.projection, (46.3, 9.9, 2500.0)
        a, e2 = oracle.shape(projection.ellipsoid)

        def exact(lat, lon, h):
            x, y, z = oracle.helmert(oracle.ecef(lat, lon, h, gc.WGS84), STATIC)
            p, phi = mp.hypot(x, y), mp.mpf(0)
            for _ in range(20):  # gains two digits a round
                n = a / mp.sqrt(1 - e2 * mp.sin(phi) ** 2)
                phi = mp.atan2(z + e2 * n * mp.sin(phi), p)
            on_map = oracle.swiss(mp.degrees(phi), mp.degrees(mp.atan2(y, x)), projection)
            return mp.matrix([*on_map, p / mp.cos(phi) - n])

        step, start = mp.mpf("1e-18"), mp.matrix(point)
        moved = [exact(*(start + step * mp.eye(3)[:, axis])) - exact(*start) for axis in range(3)]
        expected = np.array([list(each / step) for each in moved], float).T
        expected /= degree(gc.WGS84, point[0], point[2])
        back = transformer.jacobian(*transformer.forward(*point), inverse=True)
        assert_close(transformer.jacobian(*point), expected, 1e-10)
        assert_close(back, np.linalg.inv(expected), 1e-10)

    def test_at_an_epoch(self):
        transformer = gc.Transformer(4978, 4978, shift=MOVING)
        origin, *axes = (oracle.helmert(p, MOVING, 2030) for p in (np.zeros(3), *np.eye(3)))
        expected = np.array(np.subtract(axes, origin), float).T
        assert_close(transformer.jacobian(4e6, 1e6, 5e6, 2030), expected, 1e-13)
        with pytest.raises(ValueError, match="an epoch is needed"):
            transformer.jacobian(4e6, 1e6, 5e6)

    @pytest.mark.parametrize("point", [(46.2, 7.3), (45, 5), (48, 11), (48 - HAIR, 5 + HAIR)])
    def test_up_to_the_edge_of_a_grid(self, point):
        transformer = gc.Transformer(4326, 4326, shift=GRID)
        shifts = differences(lambda *p: [*slope(*p[:2]), 0 * p[2]], (*point, 0), np.ones(3))
        lat, lon, _ = transformer.forward(*point)
        expected = degree(gc.WGS84, lat, 0)[:, None] * (np.eye(3) + shifts)
        expected /= degree(gc.WGS84, point[0], 0)
        assert_close(transformer.jacobian(*point), expected)
        assert_close(transformer.jacobian(lat, lon, inverse=True), np.linalg.inv(expected))

    def test_outside_a_grid(self):
        with pytest.warns(gc.DomainWarning, match=r"outside the grid simple\.gsb"):
            assert np.isnan(gc.Transformer(4326, 4326, shift=GRID).jacobian(48 + HAIR, 6)).all()

    def test_beside_a_crease_and_a_finer_subgrid(self, tmp_path):
        coarse = subgrid("A", "NONE", 45, 48, 5, 11, 1, lambda lat, lon: (abs(lat - 46) / 64, 0))
        fine = subgrid("B", "A", 47, 48, 9, 10, 0.25, lambda lat, lon: ((lat - 47) / 16, 0))
        (tmp_path / "roof.gsb").write_bytes(ntv2([coarse, fine]))
        roof = gc.Transformer(4326, 4326, shift=gc.GridShift(tmp_path / "roof.gsb"))
        lat, lon = np.transpose([(46 - HAIR, 7), (46 + HAIR, 7), (47.5, 9 - HAIR), (47.5, 9)])
        stretch = gc.WGS84.meridian_radius(roof.forward(lat, lon)[0]) / gc.WGS84.meridian_radius(
            lat
        )
        expected = (1 + np.array([-1 / 64, 1 / 64, 1 / 64, 1 / 16])) * stretch
        assert_close(roof.jacobian(lat, lon)[:, 0, 0], expected)

    @pytest.mark.parametrize("inverse", [False, True])
    def test_a_geoid_tilts_the_height_and_moves_no_point(self, tmp_path, inverse):
        (tmp_path / "hill.gtx").write_bytes(gtx(nodes(hill)))
        transformer = gc.Transformer(4326, 4326, target_geoid=tmp_path / "hill.gtx")
        point = 46.1, 7.2, 1000.0
        tilt = differences(lambda *p: [hill(*p[:2])], point, np.ones(3))[0]
        expected = np.eye(3)
        expected[2] -= tilt / degree(gc.WGS84, 46.1, 1000)
        if inverse:
            point, expected = transformer.forward(*point), np.linalg.inv(expected)
        assert_close(transformer.jacobian(*point, inverse=inverse), expected, 1e-12)

    @planned
    def test_a_compound_system_counts_metres_at_the_true_height(self):
        point = gc.Transformer(4326, "4326+5773").forward(5.1, 78.1, 0)  # a geoid 100 m down
        to_ecef = gc.Transformer("4326+5773", 4978)
        back = to_ecef.jacobian(*to_ecef.forward(*point), inverse=True)
        assert_close((local_axes(5.1, 78.1).T @ to_ecef.jacobian(*point))[:2], np.eye(3)[:2])
        assert_close((back @ local_axes(5.1, 78.1))[:2], np.eye(3)[:2])

    @planned
    def test_either_side_of_a_border_between_operations(self):
        """The shift for France reaches down to 41.15° N."""
        ed50 = gc.Transformer(4230, 4326, planner="proj")
        sides, steps = (41.15 - HAIR, 41.15), np.array([1e-3, 1e-3, 100])
        found = ed50.jacobian(sides, 5)
        for lat, matrix, away in zip(sides, found, (-0.003, 0.003), strict=True):
            near, far = (differences(ed50.forward, (lat + n * away, 5, 0), steps) for n in (1, 2))
            moved, _, h = ed50.forward(lat, 5)
            expected = degree(gc.WGS84, moved, h)[:, None] * (2 * near - far)
            assert_close(matrix, expected / degree(ed50.source.datum.ellipsoid, lat, 0))
        assert np.abs(found[0] - found[1]).max() > 1e-7

    @planned
    @pytest.mark.parametrize(
        ("source", "target", "options", "point"),
        [
            (2263, 32618, {}, (1e6, 2e5, 100)),
            (5513, 3035, {}, (1.05e6, 7e5, 300)),
            ("2263+6360", "32618+5703", {}, (1e6, 2e5, 100)),
            (2056, "32632+5773", {}, (2.61e6, 1.21e6, 500)),
            (2056, 3857, {"source_geoid": "EGM96", "target_geoid": "EGM96"}, (2.61e6, 1.21e6, 9)),
            (7789, 25832, {"motion": "EURA", "target_epoch": 1990}, (4.3e6, 6e5, 4.65e6)),
        ],
    )
    def test_lengths_keep_their_own_units(self, source, target, options, point):
        transformer = gc.Transformer(source, target, **options)
        epoch = (2030,) if "motion" in options else ()
        for inverse, convert in ((False, transformer.forward), (True, transformer.inverse)):
            expected = differences(lambda *p, f=convert: f(*p, *epoch), point, np.full(3, 100.0))
            assert_close(transformer.jacobian(*point, *epoch, inverse=inverse), expected)
            point = convert(*point, *epoch)

    def test_a_tolerance_changes_no_derivative(self):
        rough = gc.Transformer("WGS84", "LV95", tolerance=1.0)
        assert rough.forward(47, 8) != TO_SWISS.forward(47, 8)
        assert rough.factors(47, 8) == TO_SWISS.factors(47, 8)
        assert (rough.jacobian(47, 8) == TO_SWISS.jacobian(47, 8)).all()


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    pytest.importorskip("tifffile")
    folder = tmp_path_factory.mktemp("steps")
    noise = np.random.default_rng(0).normal(0, 30, (*nodes(hill).shape, 3)).astype("f4")
    holes = nodes(hill)
    holes[2, 4] = -88.8888
    network = {
        "file_type": "triangulation_file",
        "format_version": "1.0",
        "transformed_components": ["horizontal", "vertical"],
        "vertices_columns": ["source_x", "source_y", "target_x", "target_y", "offset_z"],
        "triangles_columns": ["idx_vertex1", "idx_vertex2", "idx_vertex3"],
        "vertices": [[0, 0, 1, 2, 1], [40, 0, 44, 3, 2], [0, 90, 2, 99, 4]],
        "triangles": [[0, 1, 2]],
    }
    files = {
        "xyz.tif": tiff(page(noise, items={"TYPE": "GEOCENTRIC_TRANSLATION"})),
        "drift.tif": tiff(page(noise, items={"TYPE": "VELOCITY"})),
        "holes.gtx": gtx(holes),
        "noise.gtx": gtx(noise[..., 0]),
        "slope.gsb": ntv2(),
        "network.json": json.dumps(network).encode(),
    }
    for name, data in files.items():
        (folder / name).write_bytes(data)
    return folder


IN_ECEF = gc.geodetic_to_ecef(46.1, 7.2, 500), np.full(3, 100.0)
IN_DEGREES = (7.2, 46.1, 500), np.array([1e-3, 1e-3, 100])


@pytest.mark.parametrize(
    ("text", "place"),
    [
        ("xyzgridshift +grids=xyz.tif", IN_ECEF),
        ("deformation +grids=drift.tif +t_epoch=1900", IN_ECEF),
        ("vgridshift +grids=holes.gtx", IN_DEGREES),
        ("gridshift +grids=noise.gtx +interpolation=biquadratic", IN_DEGREES),
        ("hgridshift +grids=slope.gsb +t_epoch=2010 +t_final=2030", IN_DEGREES),
        ("hgridshift +grids=slope.gsb +t_epoch=2025 +t_final=2030", IN_DEGREES),
        ("tinshift +file=network.json", IN_DEGREES),
        ("molodensky +ellps=intl +dx=-87 +dy=-98 +dz=-121 +da=-251 +df=-1.4e-5", IN_DEGREES),
        ("vertoffset +lat_0=46 +lon_0=8 +dh=1 +slope_lat=2 +slope_lon=-3", IN_DEGREES),
    ],
)
@pytest.mark.parametrize("inverse", [False, True])
def test_the_rarer_steps(folder, text, place, inverse):
    conversion = Recipe(f"+proj={text}", [str(folder)]).conversion(inverse, 4)
    point, steps = place
    expected = differences(lambda *p: conversion.run((*p, 2020), None, 1), point, steps)
    found = Jacobian(conversion).run((*point, 2020), None, 1)
    assert_close((found - expected) * steps / steps[:, None], 0, 2e-10)


@pytest.mark.any_level
class TestInputOfJacobian:
    LAT, LON = np.array([46.0, 46.5, 47.0]), np.array([7.0, 8.0, 9.0])
    EXPECTED = np.array([TO_SWISS.jacobian(*point) for point in zip(LAT, LON, strict=True)])

    def test_shapes(self):
        assert TO_SWISS.jacobian(47, 8).shape == (3, 3)
        assert TO_SWISS.jacobian([], []).shape == (0, 3, 3)
        crossed = TO_SWISS.jacobian(self.LAT[:, None].astype("f4"), self.LON.tolist(), workers=2)
        np.testing.assert_array_equal(crossed[[0, 1, 2], [0, 1, 2]], self.EXPECTED)

    def test_nan_is_quiet_and_infinity_warns_once(self):
        with pytest.warns(gc.DomainWarning, match="1 of 3 .* index 2 .* h is infinite") as caught:
            found = TO_SWISS.jacobian(self.LAT, self.LON, [np.nan, 0, np.inf])
        assert [warning.filename for warning in caught] == [__file__]
        assert np.isnan(found[[0, 2]]).all()
        np.testing.assert_array_equal(found[1], self.EXPECTED[1])

    def test_out_may_hold_the_inputs(self):
        out = np.empty((3, 3, 3))
        out[:, 0, 0], out[:, 0, 1] = self.LAT, self.LON
        assert TO_SWISS.jacobian(out[:, 0, 0], out[:, 0, 1], out=out) is out
        np.testing.assert_array_equal(out, self.EXPECTED)

    def test_errors(self):
        with pytest.raises(ValueError, match=r"must have shape \(3, 3\), not \(3,\)"):
            TO_SWISS.jacobian(47, 8, out=np.empty(3))
        with pytest.raises(TypeError, match="lon must hold real numbers"):
            TO_SWISS.jacobian(47, "8")
        with pytest.raises(TypeError, match="inverse must be True or False, not 'no'"):
            TO_SWISS.jacobian(47, 8, inverse="no")
        with pytest.raises(TypeError, match="cannot be an Operation"):
            gc.Operation(TO_SWISS.jacobian)

    def test_masks(self):
        lat = np.ma.masked_array([46, 1e20, 47], [0, 1, 0])
        found = TO_SWISS.jacobian(lat, self.LON)
        assert found.mask.all(axis=(1, 2)).tolist() == found.mask.any(axis=(1, 2)).tolist()
        np.testing.assert_array_equal(found.compressed(), self.EXPECTED[[0, 2]].ravel())
        out = np.ma.zeros((3, 3, 3))
        assert TO_SWISS.jacobian(lat, self.LON, out=out).mask.sum() == 9

    def test_pandas_and_quantities(self):
        pd, units = pytest.importorskip("pandas"), pytest.importorskip("astropy.units")
        found = TO_SWISS.jacobian(pd.Series(self.LAT, dtype="Float64"), self.LON * units.deg)
        np.testing.assert_array_equal(found, self.EXPECTED, strict=True)

    def test_xarray_and_dask(self):
        xr, da = pytest.importorskip("xarray"), pytest.importorskip("dask.array")
        lat = xr.DataArray(da.from_array(self.LAT, 2), {"station": list("abc")}, attrs={"a": 1})
        found = pickle.loads(pickle.dumps(TO_SWISS.jacobian(lat, self.LON)))
        assert found.dims == ("station", "target_axis", "source_axis")
        assert isinstance(found.data, da.Array)
        assert (found.name, found.attrs) == ("jacobian", {})
        np.testing.assert_array_equal(found, self.EXPECTED)


@planned
@pytest.mark.any_level
def test_the_deepest_nesting_fits_the_stack_of_a_musl_thread():
    code = """
import threading, geodcore as gc
deep = gc.Transformer(4230, 27700, planner="proj", source_geoid="EGM96", target_geoid="EGM96")
quick = gc.Transformer(4230, 4326, planner="proj", tolerance=1, region=(42, 5, 43, 6))
def convert():
    points = [42.5, 52.0, 58.0] * 50, [5.5, 1.0, -3.0] * 50
    methods = deep.jacobian, deep.factors, quick.forward
    print(sum(method(*points)[0].sum() for method in methods))
convert()
threading.stack_size(128 * 1024)
threading.Thread(target=convert).start()
"""
    command = [sys.executable, "-P", "-W", "ignore", "-c", code]
    main, small = subprocess.check_output(command, text=True).split()
    assert float(main) == float(small)
