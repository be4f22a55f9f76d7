"""Which steps are smooth, and what they cost.

A smooth kernel is an analytic function of the point, apart from cuts and edges that run far across
the map, such as the antimeridian. Those cannot hide between samples, as a bump in a grid could.
"""

from collections.abc import Sequence

from ..._core.nesting import nested
from ..._core.steps import Step
from .box import UnfitError

# Costs are instructions for one vector of points, as Callgrind counts them with AVX2. The least
# ones are estimates. The projections come first: forward, and inverse.
_MAPS = {
    "albers.": (84, 139),
    "azimuthal_equal_area.": (27, 50),
    "azimuthal_equidistant.": (930, 587),
    "azimuthal_equidistant.polar_": (96, 119),
    "azimuthal_equidistant.sphere_": (113, 104),
    "cassini.": (136, 1015),
    "cassini.sphere_": (141, 159),
    "colombia_urban.": (128, 398),
    "cylindrical_equal_area.": (10, 48),
    "double_stereographic.": (135, 171),
    "dupraz.": (25, 25),
    "equal_earth.": (92, 156),
    "equidistant_cylindrical.": (11, 35),
    "geostationary.": (164, 114),
    "guam.": (111, 463),
    "krovak.": (340, 372),
    "krovak.modified_": (393, 493),
    "laborde.": (170, 1027),
    "lambert.": (112, 130),
    "mercator.": (14, 20),
    "mollweide.": (123, 148),
    "new_zealand.": (71, 413),
    "oblique_mercator.": (255, 264),
    "orthographic.": (34, 39),
    "polyconic.": (165, 697),
    "sinusoidal.": (97, 174),
    "stereographic.": (79, 42),
    "swiss.": (279, 295),
    "tmerc.": (182, 262),
}
# All the smooth kernels.
COSTS = {
    **{f"{stem}forward": cost for stem, (cost, _) in _MAPS.items()},
    **{f"{stem}inverse": cost for stem, (_, cost) in _MAPS.items()},
    "affine.transform": 30,
    "angles.check_latitude": 0,  # the runner mostly skips this and the other guards
    "angles.from_direction": 73,
    "angles.reduce_angle": 0,
    "angles.to_direction": 61,
    "area.bound_angle": 0,
    "area.bound_direction": 15,
    "area.bound_ecef": 15,
    "auxiliary.swap_latitude": 44,
    "conformal.from_psi": 74,
    "conformal.stretch_latitude": 27,
    "conformal.to_psi": 62,
    "detour.measure": 15,  # and its two branches
    "directions.normalise": 15,
    "geocentric.ecef_to_geodetic": 117,
    "geocentric.geodetic_to_ecef": 30,
    "molodensky.shift": 164,
    "pavlov.ecef_to_geodetic": 88,
    "quartic.ecef_to_geodetic": 161,
    "rectifying.swap_latitude": 53,
    "rotated_pole.rotate": 20,
    "slope.add_height": 53,
    "stack.pop": 5,
    "stack.push": 5,
    "units.rescale": 11,
}

# What the others are, among those that a route may hold: whole families, and single kernels.
ROUGH = {
    "detour.solve": "a geoid",
    "deformation": "a grid of velocities",
    "grid": "a grid",
    "held": "a grid, or a motion over time",
    "helmert": "a shift that changes with the epoch",
    "iterative": 'method="iterative", which stops after a varying number of rounds',
    "nesting": "a warning for every point",
    "robinson": "Robinson's projection, which is pieced together from a table",
    "triangles": "a triangulation",
}


def cost_of(steps: Sequence[Step]) -> int:
    """Raises unless all of them are smooth."""
    for step in steps:
        if step.kernel not in COSTS:
            family = step.kernel.partition(".")[0]
            what = ROUGH.get(family) or ROUGH.get(step.kernel, f"the step {step.kernel}")
            raise UnfitError(f"the route is not smooth: it has {what}")
    inner = sum(cost_of(part.steps) for step in steps for part in nested(step))
    return inner + sum(COSTS[step.kernel] for step in steps)
