"""Every kernel by name. This one source is compiled once for each instruction set."""

from ecef cimport geocentric
from ecef cimport iterative
from ecef cimport local
from ecef cimport pavlov
from ecef cimport quartic
from ecef cimport shape
from ecef cimport spherical
from engine cimport runner
from engine.block cimport Kernel
from grids cimport grid
from maths cimport angles
from maths cimport conformal
from maths cimport packed
from maths cimport probes
from maths.elementary cimport Unit, sincos
from projections cimport dupraz
from projections cimport lambert
from projections cimport swiss
from projections cimport tmerc
from projections cimport web_mercator
from shifts cimport affine
from shifts cimport area
from shifts cimport helmert
from shifts cimport velocity

ARRAY_RUNNER = <size_t>&runner.run_arrays
POINT_RUNNER = <size_t>&runner.run_point

ctypedef fused Constants:
    affine.Affine
    angles.Angles
    angles.Rescaling
    angles.Turning
    area.Range
    conformal.Stretch
    dupraz.Dupraz
    grid.Grid
    helmert.Helmert
    iterative.Iteration
    lambert.Cone
    local.Local
    pavlov.PavlovHeight
    shape.Shape
    swiss.Swiss
    tmerc.Mercator


cdef tuple bind(Kernel kernel, Constants constants):
    return <size_t>kernel, (<char*>&constants)[:sizeof(constants)]


def prepare(str name, dict constants):
    """The address of a kernel, and its struct as bytes. The keys are the struct's fields."""
    if name == "affine.rotate_frame":
        return <size_t>affine.rotate_frame, b""
    if name == "affine.transform":
        return bind[affine.Affine](affine.transform, constants)
    if name == "angles.check_latitude":
        return bind[angles.Angles](angles.check_latitude, constants)
    if name == "angles.from_direction":
        return bind[angles.Angles](angles.from_direction, constants)
    if name == "angles.make_positive":
        return bind[angles.Angles](angles.make_positive, constants)
    if name == "angles.normalise":
        return bind[angles.Turning](angles.normalise, constants)
    if name == "angles.reduce_angle":
        return bind[angles.Angles](angles.reduce_angle, constants)
    if name == "angles.rescale":
        return bind[angles.Rescaling](angles.rescale, constants)
    if name == "angles.to_direction":
        return bind[angles.Angles](angles.to_direction, constants)
    if name == "area.bound_angle":
        return bind[area.Range](area.bound_angle, constants)
    if name == "area.bound_direction":
        return bind[area.Range](area.bound_direction, constants)
    if name == "conformal.stretch_latitude":
        return bind[conformal.Stretch](conformal.stretch_latitude, constants)
    if name == "dupraz.forward":
        return bind[dupraz.Dupraz](dupraz.forward, constants)
    if name == "dupraz.inverse":
        return bind[dupraz.Dupraz](dupraz.inverse, constants)
    if name == "geocentric.ecef_to_geodetic":
        return bind[shape.Shape](geocentric.ecef_to_geodetic, constants)
    if name == "geocentric.geodetic_to_ecef":
        return bind[shape.Shape](geocentric.geodetic_to_ecef, constants)
    if name == "grid.forward":
        return bind[grid.Grid](grid.forward, constants)
    if name == "grid.inverse":
        return bind[grid.Grid](grid.inverse, constants)
    if name == "helmert.transform":
        return bind[helmert.Helmert](helmert.transform, constants)
    if name == "iterative.ecef_to_geodetic":
        return bind[iterative.Iteration](iterative.ecef_to_geodetic, constants)
    if name == "lambert.factors":
        return bind[lambert.Cone](lambert.factors, constants)
    if name == "lambert.forward":
        return bind[lambert.Cone](lambert.forward, constants)
    if name == "lambert.inverse":
        return bind[lambert.Cone](lambert.inverse, constants)
    if name == "local.transform":
        return bind[local.Local](local.transform, constants)
    if name == "packed.pack":
        return <size_t>packed.pack, b""
    if name == "packed.unpack":
        return <size_t>packed.unpack, b""
    if name == "pavlov.ecef_to_geodetic":
        return bind[shape.Shape](pavlov.ecef_to_geodetic, constants)
    if name == "pavlov.given_latitude":
        return bind[pavlov.PavlovHeight](pavlov.given_latitude, constants)
    if name == "probes.exponentials":
        return <size_t>probes.exponentials, b""
    if name == "probes.logarithm":
        return <size_t>probes.logarithm, b""
    if name == "quartic.ecef_to_geodetic":
        return bind[shape.Shape](quartic.ecef_to_geodetic, constants)
    if name == "shape.meridian_radius":
        return bind[shape.Shape](shape.meridian_radius, constants)
    if name == "shape.prime_vertical_radius":
        return bind[shape.Shape](shape.prime_vertical_radius, constants)
    if name == "spherical.from_cartesian":
        return <size_t>spherical.from_cartesian, b""
    if name == "spherical.to_cartesian":
        return <size_t>spherical.to_cartesian, b""
    if name == "swiss.factors":
        return bind[swiss.Swiss](swiss.factors, constants)
    if name == "swiss.forward":
        return bind[swiss.Swiss](swiss.forward, constants)
    if name == "swiss.inverse":
        return bind[swiss.Swiss](swiss.inverse, constants)
    if name == "tmerc.factors":
        return bind[tmerc.Mercator](tmerc.factors, constants)
    if name == "tmerc.forward":
        return bind[tmerc.Mercator](tmerc.forward, constants)
    if name == "tmerc.inverse":
        return bind[tmerc.Mercator](tmerc.inverse, constants)
    if name == "velocity.join":
        return <size_t>velocity.join, b""
    if name == "velocity.split":
        return <size_t>velocity.split, b""
    if name == "velocity.swap":
        return <size_t>velocity.swap, b""
    if name == "web_mercator.forward":
        return bind[shape.Shape](web_mercator.forward, constants)
    if name == "web_mercator.inverse":
        return bind[shape.Shape](web_mercator.inverse, constants)
    raise KeyError(name)


def helmert_affine(helmert.Helmert k):
    """The constants of the affine step that equals a Helmert transformation without rates."""
    return helmert.affine_at(&k, 0.0, k.exact, k.direction)


def local_affine(local.Local k, double lat, double lon, double h, Unit unit):
    """The constants of the affine step for a local frame with one origin."""
    return local.affine_at(&k, sincos(lat, &unit), sincos(lon, &unit), h, k.to_ecef)


def chained_affine(affine.Affine first, affine.Affine second):
    """The constants of one affine step that does the work of two datum shifts."""
    return affine.chained(first, second)
