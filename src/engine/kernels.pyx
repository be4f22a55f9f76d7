"""Every kernel by name. This one source is compiled once for each instruction set."""

cimport ecef.express as express
cimport ecef.local as local
cimport engine.runner as runner
cimport shifts.affine as affine
cimport shifts.helmert as helmert
from engine.pipeline cimport Express
from maths.elementary cimport Unit, sincos

# setup.py writes this file. It defines `kernels_of`, which calls a family's `kernels`.
include "families.pxi"

ARRAY_RUNNER = <size_t>&runner.run_arrays
POINT_RUNNER = <size_t>&runner.run_point
cdef Express to_ecef = express.geodetic_to_ecef
cdef Express to_geodetic = express.ecef_to_geodetic
EXPRESS_TO_ECEF, EXPRESS_TO_GEODETIC = <size_t>to_ecef, <size_t>to_geodetic


def prepare(str name, dict constants):
    """The address of "family.kernel", and its struct as bytes. The keys are the struct's fields."""
    family, _, kernel = name.partition(".")
    return kernels_of(family, constants)[kernel]


def helmert_affine(helmert.Helmert k):
    """The constants of the affine step that equals a Helmert transformation without rates."""
    return helmert.affine_at(&k, 0.0, k.exact, k.direction)


def local_affine(local.Local k, double lat, double lon, double h, Unit unit):
    """The constants of the affine step for a local frame with one origin."""
    return local.affine_at(&k, sincos(lat, &unit), sincos(lon, &unit), h, k.to_ecef)


def chained_affine(affine.Affine first, affine.Affine second):
    """The constants of one affine step that does the work of two datum shifts."""
    return affine.chained(first, second)
