"""Convert the papers' points and a million more, and print the results, their error and the speed.

Needs mpmath, for the errors, and pyproj, to plan the systems from outside the catalogue.
"""

import timeit

import mpmath
import numpy as np

import geodcore as gc

mpmath.mp.dps = 40
# Each paper's ellipsoid, method and unit, and its example point.
PAPERS = {
    "IGN ALG0012": (
        gc.Ellipsoid(6378249.2, e=0.08248325679),
        ("iterative", "rad"),
        (6376064.695, 111294.623, 128984.725),
    ),
    "Ben Hadj Salem": (
        gc.Ellipsoid(6378249.2, e2=0.0068034877),
        ("quartic", "gon"),
        (5007066.24, 927356.78, 3828912.09),
    ),
    "Pavlov": (
        gc.Ellipsoid.from_name("Hayford"),
        ("pavlov", "deg"),
        (9207117.057, 6905337.793, 8605913.173),
    ),
}


def metres_off(point, lat, lon, h, ellipsoid=gc.WGS84, unit="deg"):
    """From an ECEF point to the image of a result, in 40-digit arithmetic."""
    radians = {"rad": 1, "deg": mpmath.pi / 180, "gon": mpmath.pi / 200}[unit]
    lat, lon, f = mpmath.mpf(lat) * radians, mpmath.mpf(lon) * radians, mpmath.mpf(ellipsoid.f)
    n = ellipsoid.a / mpmath.sqrt(1 - f * (2 - f) * mpmath.sin(lat) ** 2)
    p, z = (n + h) * mpmath.cos(lat), (n * (1 - f) ** 2 + h) * mpmath.sin(lat)
    image = mpmath.matrix([p * mpmath.cos(lon), p * mpmath.sin(lon), z])
    return float(mpmath.norm(image - mpmath.matrix(point)))


def papers():
    print("The papers' examples, each by its own method")
    for name, (ellipsoid, (method, unit), point) in PAPERS.items():
        lat, lon, h = gc.ecef_to_geodetic(*point, ellipsoid, unit=unit, method=method)
        error = metres_off(point, lat, lon, h, ellipsoid, unit)
        print(f"  {name:15}{lat:15.11f}{lon:15.11f} {unit}{h:14.4f} m, error {error:.0e} m")
    bernina = gc.angles.parse("46°23'01.1\""), gc.angles.parse("9°54'33.5\"")
    for method in ("dupraz", "exact"):
        y, x = gc.SwissProjection("LV03", method=method).forward(*bernina)
        print(f"  {'Dupraz':15} Piz Bernina is Y {y:.3f}, X {x:.3f} by method {method!r}")


def beyond_the_catalogue():
    print("\nSystems that PROJ plans and geodcore computes, and a height above sea level")
    for source, target, point in (("NAD83", 2263, (40.7, -74)), ("WGS84", 3031, (-89, 10))):
        transformer = gc.Transformer(source, target)
        easting, northing, _ = transformer.forward(*point)
        print(f"  {point} is {easting:.3f}, {northing:.3f} in {transformer.target.name}")
    height = gc.Geoid("EGM96").above_geoid(54.44, 9.88, 100)
    print(f"  100 m above the ellipsoid at (54.44, 9.88) is {height:.3f} m above EGM96")


def million():
    print(f"\nA million points on one thread ({gc.simd_level()})")
    rng = np.random.default_rng(0)
    world = [rng.uniform(*limits, 10**6) for limits in ((-90, 90), (-180, 180), (-100, 9000))]
    swiss = [rng.uniform(*limits, 10**6) for limits in ((45.9, 47.8), (6, 10.4), (200, 4600))]
    ecef, to_lv95 = gc.geodetic_to_ecef(*world), gc.Transformer("WGS84", "LV95")
    for name, call in (
        ("geodetic to ECEF", lambda: gc.geodetic_to_ecef(*world)),
        ("ECEF to geodetic", lambda: gc.ecef_to_geodetic(*ecef)),
        ("WGS 84 to LV95", lambda: to_lv95.forward(*swiss)),
    ):
        print(f"  {name:18}{min(timeit.repeat(call, number=1, repeat=10)) * 1000:5.1f} ms")
    rows = np.column_stack([*ecef, *gc.ecef_to_geodetic(*ecef)])[:2000].tolist()
    error = max(metres_off(row[:3], *row[3:]) for row in rows)
    print(f"  largest error of ECEF to geodetic, over the first 2,000: {error * 1e9:.1f} nm\n")


if __name__ == "__main__":
    papers()
    beyond_the_catalogue()
    million()
