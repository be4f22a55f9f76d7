"""Test values of other agencies and libraries, read from GEODCORE_REFERENCE_DIR."""

import math

import numpy as np
import oracle
import pytest

import geodcore as gc


def pick(row, names):
    return [row[name] or 0.0 for name in names.split()]


def ellipsoid(row, side=""):
    return gc.Ellipsoid(row[f"a{side}"], inverse_flattening=row[f"rf{side}"])


def check_lengths(row, results, names, unit=1.0):
    assert np.divide(results, unit) == pytest.approx(pick(row, names), abs=row["tol_m"]), row["id"]


def check_angles(row, results, expected):
    """Each angle must meet tol_deg, or tol_m on the ground."""
    lat_error = abs(results[0] - expected[0])
    lon_error = abs((results[1] - expected[1] + 180) % 360 - 180) * (abs(expected[0]) != 90)
    for error, shrink in ((lat_error, 1), (lon_error, math.cos(math.radians(expected[0])))):
        on_ground = error * shrink * 111_000 <= (row["tol_m"] or 0)
        assert on_ground or error <= (row.get("tol_deg") or 0), row["id"]


def helmert(row):
    rates = {}
    if row.get("t0"):
        rates = {"translation_rate": pick(row, "dtx dty dtz"), "scale_rate": row["ds_ppm"] or 0}
        rates |= {"rotation_rate": pick(row, "drx dry drz"), "reference_epoch": row["t0"]}
    return gc.Helmert(
        pick(row, "tx ty tz"),
        pick(row, "rx ry rz"),
        row["s_ppm"] or 0,
        convention=row["convention"],
        model=row.get("model", "epsg"),
        pivot=pick(row, "px py pz"),
        **rates,
    )


@pytest.mark.parametrize("table", ["geocentric", "gigs_geocentric"])
def test_geocentric(reference, table):
    for row in reference(table):
        if row["direction"] == "geod2cart":
            check_lengths(
                row, gc.geodetic_to_ecef(*pick(row, "lat lon h"), ellipsoid(row)), "X Y Z"
            )
            continue
        for method in ["auto", "quartic"] if row["h"] > -1e6 else ["auto"]:
            *angles, h = gc.ecef_to_geodetic(*pick(row, "X Y Z"), ellipsoid(row), method=method)
            check_angles(row, angles, pick(row, "lat lon"))
            check_lengths(row, [h], "h")


@pytest.mark.parametrize("method", ["auto", "iterative", "quartic", "pavlov"])
def test_igs_stations(reference, method):
    table = np.array(
        [pick(r, "X Y Z Latitude Longitude Height") for r in reference("igs_stations")]
    )
    lat, lon, h = gc.ecef_to_geodetic(*table.T[:3], "GRS 80", method=method)
    assert len(table) == 513
    assert np.abs(lat - table[:, 3]).max() <= 0.00051
    assert np.abs((lon - table[:, 4] + 180) % 360 - 180).max() <= 0.00051
    assert np.abs(h - table[:, 5]).max() <= 0.5


@pytest.mark.parametrize(
    ("method", "bound"), [("auto", 5e-9), ("quartic", 2e-8), ("iterative", 1e-6)]
)
def test_gps_orbits(reference_dir, method, bound):
    lines = (reference_dir / "igs15904.sp3").read_text().splitlines()
    points = 1000 * np.array([line.split()[1:4] for line in lines if line[0] == "P"], float)
    assert len(points) == 3072
    results = np.transpose(gc.ecef_to_geodetic(*points.T, method=method))
    for point, result in zip(points, results, strict=True):
        error = oracle.distance(point, oracle.ecef(*result, gc.WGS84))
        assert error <= bound * oracle.size(point, gc.WGS84)


@pytest.mark.parametrize("table", ["helmert_geocentric", "gigs_helmert_geocentric"])
def test_helmert(reference, table):
    for row in reference(table):
        start, end = ("X1 Y1 Z1", "X2 Y2 Z2")[:: 1 if row["direction"] == "forward" else -1]
        convert = getattr(helmert(row), row["direction"])
        check_lengths(row, convert(*pick(row, start), row["t"]), end)


@pytest.mark.parametrize("table", ["datum_geographic", "gigs_datum_geographic"])
def test_geographic_datum_shifts(reference, table):
    for row in reference(table):
        systems = [gc.CoordinateSystem(n, gc.Datum(n, ellipsoid(row, n))) for n in "12"]
        convert = getattr(gc.Transformer(*systems, shift=helmert(row)), row["direction"])
        start, end = "12" if row["direction"] == "forward" else "21"
        *angles, h = convert(*pick(row, f"lat{start} lon{start} h{start}"))
        check_angles(row, angles, pick(row, f"lat{end} lon{end}"))
        if row[f"h{end}"] is not None:
            check_lengths(row, [h], f"h{end}")


def test_topocentric(reference):
    for row in reference("topocentric"):
        e = ellipsoid(row)
        if row["X0"] is None:
            local = gc.LocalFrame(*pick(row, "lat0 lon0 h0"), e).from_geodetic(
                *pick(row, "lat lon h")
            )
        else:
            origin = gc.ecef_to_geodetic(*pick(row, "X0 Y0 Z0"), e)
            local = gc.LocalFrame(*origin, e).from_ecef(*pick(row, "X Y Z"))
        check_lengths(row, local, "E N U")


def projection(table, row, degrees, metres):
    if table == "somerc":
        return gc.SwissProjection("LV95" if row["x0"] > 1e6 else "LV03")
    options = {
        key: row[key] * degrees
        for key in ("lat0", "lon0", "lat1", "lat2")
        if row.get(key) is not None
    }
    options |= {"false_easting": row["x0"] * metres, "false_northing": row["y0"] * metres}
    kind = gc.LambertConic if "lcc" in table else gc.TransverseMercator
    return kind(**options, scale=row["k0"] or 1, ellipsoid=ellipsoid(row))


@pytest.mark.parametrize("table", ["somerc", "tmerc", "gigs_tmerc", "lcc", "gigs_lcc"])
def test_projections(reference, table):
    for row in reference(table):
        if table == "somerc" and not row["id"].startswith("CH-"):
            continue  # an oblique Mercator on the equator, not the Swiss system
        degrees, metres = 0.9 if row.get("angle_unit") == "grad" else 1, row.get("unit_m", 1)
        p, angles = (
            projection(table, row, degrees, metres),
            np.multiply(pick(row, "lat lon"), degrees),
        )
        if row["direction"] == "forward":
            check_lengths(row, p.forward(*angles), "E N", metres)
        else:
            check_angles(row, p.inverse(*np.multiply(pick(row, "E N"), metres)), angles)


def test_ntv2(reference, grid_dir):
    for row in reference("ntv2"):
        start, end = "12" if row["direction"] == "forward" else "21"
        convert = getattr(gc.GridShift(grid_dir / row["grid"]), row["direction"])
        assert not row["outside_grid"]
        check_angles(
            row, convert(*pick(row, f"lat{start} lon{start}")), pick(row, f"lat{end} lon{end}")
        )


def test_ntf_to_lambert_93(reference, grid_dir):
    transformer = gc.Transformer(27572, 2154, shift=gc.GridShift(grid_dir / "ntf_r93.gsb"))
    for row in reference("ign_ntf_to_lambert93"):
        check_lengths(
            row, transformer.forward(*pick(row, "E_l2e N_l2e"))[:2], "E_l93_ntv2 N_l93_ntv2"
        )


def test_swiss_euref_points(reference):
    for row in reference("swiss_euref_points"):
        lv95 = pick(row, "E_lv95 N_lv95 h_ch1903p")
        *angles, h = gc.Transformer("LV95", "ETRS89").forward(*lv95)
        check_angles(row, angles, pick(row, "lat_etrs89 lon_etrs89"))
        check_lengths(row, [h], "h_etrs89")
        ecef = gc.CoordinateSystem("CH1903+ ECEF", "CH1903+", geocentric=True)
        check_lengths(
            row, gc.Transformer("LV95", ecef).forward(*lv95), "X_ch1903p Y_ch1903p Z_ch1903p"
        )


def test_swiss_euref_points_through_the_grid(reference, grid_dir):
    transformer = gc.Transformer("LV03", "LV95", shift=gc.GridShift(grid_dir / "CHENYX06a.gsb"))
    for row in reference("swiss_euref_points"):
        result = transformer.forward(*pick(row, "y_lv03 x_lv03 H_lv03"))
        assert result == pytest.approx(pick(row, "E_lv95 N_lv95 H_lv03"), abs=0.01)


def test_euref_technical_note(reference):
    rows = reference("euref_tn1_examples")
    for row in rows:
        start = next(r for r in rows if r["frame"] == "ITRF2020" and r["t"] == row["t"])
        transformer = gc.Transformer("ITRF2020 ECEF", f"{row['frame']} ECEF")
        check_lengths(row, transformer.forward(*pick(start, "X Y Z"), row["t"]), "X Y Z")
        if row["VX"] is not None:
            velocity = transformer.forward_velocity(*pick(start, "X Y Z VX VY VZ"), row["t"])
            assert velocity == pytest.approx(pick(row, "VX VY VZ"), abs=1e-5)


@pytest.mark.parametrize(("table", "count"), [("params_itrf", 7), ("params_itrf_to_etrf", 18)])
def test_every_published_set_between_the_catalogues_frames(reference, table, count):
    frames = [f"ITRF{y}" for y in (2020, 2014, 2008, 2005, 2000)]
    frames += [f"ETRF{y}" for y in (2020, 2014, 2000)]
    rows = [row for row in reference(table) if row["src"] in frames and row["dst"] in frames]
    assert len(rows) == count
    point = np.array([4027893.6750, 307045.9069, 4919475.1721])
    for row in rows:
        for epoch in (1995.5, 2030):
            p = np.array(pick(row, "tx_mm ty_mm tz_mm d_ppb rx_mas ry_mas rz_mas"))
            rates = pick(row, "dtx_mm dty_mm dtz_mm dd_ppb drx_mas dry_mas drz_mas")
            p += np.multiply(rates, epoch - row["t0"])
            shift = p[:3] / 1e3 + p[3] / 1e9 * point + np.cross(np.radians(p[4:] / 3.6e6), point)
            result = gc.Transformer(f"{row['src']} ECEF", f"{row['dst']} ECEF").forward(
                *point, epoch
            )
            assert result == pytest.approx(point + shift, abs=1e-6), row["id"]
