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
    "albers.": (75, 134),
    "azimuthal_equal_area.": (27, 50),
    "azimuthal_equidistant.": (862, 550),
    "azimuthal_equidistant.polar_": (87, 110),
    "azimuthal_equidistant.sphere_": (99, 101),
    "cassini.": (128, 908),
    "cassini.sphere_": (120, 135),
    "colombia_urban.": (114, 352),
    "cylindrical_equal_area.": (10, 48),
    "double_stereographic.": (129, 164),
    "dupraz.": (25, 25),
    "equal_earth.": (82, 144),
    "equidistant_cylindrical.": (11, 35),
    "geostationary.": (150, 109),
    "guam.": (100, 424),
    "krovak.": (314, 354),
    "krovak.modified_": (368, 476),
    "laborde.": (164, 950),
    "lambert.": (102, 120),
    "mercator.": (14, 20),
    "mollweide.": (121, 137),
    "new_zealand.": (72, 393),
    "oblique_mercator.": (240, 247),
    "orthographic.": (34, 40),
    "polyconic.": (145, 647),
    "sinusoidal.": (90, 152),
    "stereographic.": (76, 42),
    "swiss.": (269, 274),
    "tmerc.": (180, 235),
}
# All the smooth kernels.
COSTS = {
    **{f"{stem}forward": cost for stem, (cost, _) in _MAPS.items()},
    **{f"{stem}inverse": cost for stem, (_, cost) in _MAPS.items()},
    "affine.transform": 30,
    "angles.check_latitude": 0,  # the runner mostly skips this and the other guards
    "angles.from_direction": 58,
    "angles.reduce_angle": 0,
    "angles.to_direction": 50,
    "area.bound_angle": 0,
    "area.bound_direction": 15,
    "area.bound_ecef": 15,
    "auxiliary.swap_latitude": 44,
    "conformal.from_psi": 74,
    "conformal.stretch_latitude": 27,
    "conformal.to_psi": 59,
    "detour.measure": 15,  # and its two branches
    "directions.normalise": 15,
    "geocentric.ecef_to_geodetic": 111,
    "geocentric.geodetic_to_ecef": 29,
    "molodensky.shift": 141,
    "pavlov.ecef_to_geodetic": 88,
    "quartic.ecef_to_geodetic": 156,
    "rectifying.swap_latitude": 51,
    "rotated_pole.rotate": 21,
    "slope.add_height": 46,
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
