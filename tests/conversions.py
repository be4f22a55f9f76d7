"""Every conversion, with a range of valid values for each of its inputs."""

import atexit
import runpy
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
from grid_files import ntv2

import geodcore as gc

_FOLDER = tempfile.TemporaryDirectory()
atexit.register(_FOLDER.cleanup)
GRID_PATH = Path(_FOLDER.name) / "simple.gsb"
GRID_PATH.write_bytes(ntv2())

GRID = gc.GridShift(GRID_PATH)
STATIC = gc.Helmert((1, 2, 3), (4, 5, 6), 7, convention="position_vector")
MOVING = gc.Helmert(
    rotation_rate=(1, 2, 3), reference_epoch=2000, convention="coordinate_frame", model="exact"
)
TO_SWISS = gc.Transformer("WGS84", "LV95")
FRAMES = gc.Transformer("ITRF2014 ECEF", "ETRF2000")
ENU, AER = gc.LocalFrame(46, 7, 500), gc.LocalFrame(46, 7, 500, axes="aer")
PROJECTIONS = {
    "swiss": gc.SwissProjection(),
    "dupraz": gc.SwissProjection(method="dupraz"),
    "tmerc": gc.TransverseMercator(lon0=9, lat0=47, false_easting=2.6e6, false_northing=1.2e6),
    "lambert": gc.LambertConic(lon0=9, lat0=47, false_easting=2.6e6, false_northing=1.2e6),
    "web": gc.WebMercator(),
}

LAT, LON, H = (46, 47.5), (6, 10), (0, 4000)
XYZ = [(4.3e6, 4.4e6), (5e5, 7e5), (4.6e6, 4.7e6)]
PLANE = [(2.5e6, 2.8e6), (1.1e6, 1.28e6)]
EPOCH, SMALL = (1990, 2030), (1, 80)


class Case(NamedTuple):
    function: Callable
    ranges: list
    outputs: int = 3

    def __call__(self, *values, **options):
        results = self.function(*values, **options)
        return results if self.outputs > 1 else (results,)

    def sample(self, shape, seed=0):
        rng = np.random.default_rng(seed)
        return [rng.uniform(low, high, shape) for low, high in self.ranges]


CASES = {
    "geodetic_to_ecef": Case(gc.geodetic_to_ecef, [(-90, 90), (-400, 400), H]),
    "ecef_to_geodetic, deep": Case(gc.ecef_to_geodetic, [(-3e6, 3e6)] * 3),
    **{
        f"ecef_to_geodetic, {method}": Case(
            partial(gc.ecef_to_geodetic, method=method), [(6e6, 4e7), (-1e7, 1e7), (-1e7, 1e7)]
        )
        for method in ("auto", "iterative", "quartic", "pavlov")
    },
    **{
        f"pavlov_height, {formula}": Case(
            partial(gc.pavlov_height, formula=formula), [*XYZ, LAT], 1
        )
        for formula in ("series", "closed", "short", "nicolaev")
    },
    "prime_vertical_radius": Case(gc.WGS84.prime_vertical_radius, [LAT], 1),
    "meridian_radius": Case(gc.WGS84.meridian_radius, [LAT], 1),
    "spherical_to_cartesian": Case(gc.spherical_to_cartesian, [LAT, LON, H]),
    "cartesian_to_spherical": Case(gc.cartesian_to_spherical, XYZ),
    "rotate_frame": Case(partial(gc.rotate_frame, axis="y"), [*XYZ, SMALL]),
    "helmert.forward": Case(STATIC.forward, XYZ),
    "helmert.inverse": Case(STATIC.inverse, XYZ),
    "helmert.forward, epoch": Case(MOVING.forward, [*XYZ, EPOCH]),
    "helmert.inverse, epoch": Case(MOVING.inverse, [*XYZ, EPOCH]),
    "enu.from_ecef": Case(ENU.from_ecef, XYZ),
    "enu.to_ecef": Case(ENU.to_ecef, [SMALL] * 3),
    "enu.vector_from_ecef": Case(ENU.vector_from_ecef, [SMALL] * 3),
    "enu.vector_to_ecef": Case(ENU.vector_to_ecef, [SMALL] * 3),
    "aer.from_geodetic": Case(AER.from_geodetic, [LAT, LON, H]),
    "aer.to_geodetic": Case(AER.to_geodetic, [SMALL] * 3),
    **{f"{name}.forward": Case(p.forward, [LAT, LON], 2) for name, p in PROJECTIONS.items()},
    **{f"{name}.inverse": Case(p.inverse, PLANE, 2) for name, p in PROJECTIONS.items()},
    **{
        f"{name}.factors": Case(PROJECTIONS[name].factors, [LAT, LON], 2)
        for name in ("swiss", "tmerc", "lambert")
    },
    "grid.forward": Case(GRID.forward, [LAT, LON], 2),
    "grid.inverse": Case(GRID.inverse, [LAT, LON], 2),
    "transformer.forward": Case(TO_SWISS.forward, [LAT, LON, H]),
    "transformer.inverse": Case(TO_SWISS.inverse, [*PLANE, H]),
    "transformer.forward, epoch": Case(FRAMES.forward, [*XYZ, EPOCH]),
    "transformer.forward_velocity": Case(FRAMES.forward_velocity, [*XYZ, *[(-1, 1)] * 3, EPOCH]),
    "angles.convert": Case(partial(gc.angles.convert, source="gon", target="deg"), [SMALL], 1),
    "angles.to_packed": Case(gc.angles.to_packed, [SMALL], 1),
    "angles.from_packed": Case(gc.angles.from_packed, [(7.0, 7.0059)], 1),
}
OBJECTS = [
    gc.WGS84,
    gc.Ellipsoid(2, e=0.3, name="egg"),
    *(GRID, STATIC, MOVING, TO_SWISS, FRAMES, ENU, *PROJECTIONS.values()),
    gc.LocalFrame([1, 2], [3, 4]),
    gc.Datum("Mine", "Airy", to_wgs84=STATIC, accuracy=3),
    gc.Transformer(4807, 4171, shift=GRID, unit="rad"),
    TO_SWISS.target,
    gc.Operation(TO_SWISS.forward),
    gc.Operation(gc.ecef_to_geodetic, unit="rad"),
    gc.fit_helmert(np.eye(3) * 1e6, np.eye(3) * 1e6 + 1, convention="position_vector"),
]

# A topic adds its own CASES and OBJECTS in a file beside its tests.
for _path in sorted(Path(__file__).parent.glob("*/cases_*.py")):
    _topic = runpy.run_path(str(_path))
    CASES |= _topic.get("CASES", {})
    OBJECTS += _topic.get("OBJECTS", [])
