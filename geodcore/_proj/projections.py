"""The projections that a PROJ string may name."""

from importlib import import_module

from .._operations.parameters import Parameters
from .._operations.projections.projection import Projection
from .action import MAP, RADIANS, Action
from .cursor import PROJECTED, Cursor

# PROJ's name, and the file of _operations/projections/ whose `from_proj` builds it.
PROJECTIONS = {
    "aea": "albers",
    "cass": "cassini",
    "cea": "cylindrical_equal_area",
    "col_urban": "colombia_urban",
    "eqc": "equidistant_cylindrical",
    "eqearth": "equal_earth",
    "etmerc": "tmerc",
    "krovak": "krovak",
    "laea": "azimuthal_equal_area",
    "lcc": "lambert",
    "merc": "mercator",
    "mod_krovak": "krovak",
    "omerc": "oblique_mercator",
    "sinu": "sinusoidal",
    "somerc": "swiss",
    "stere": "stereographic",
    "sterea": "double_stereographic",
    "tmerc": "tmerc",
    "ups": "stereographic",
    "utm": "tmerc",
    "webmerc": "web_mercator",
}


def action(parameters: Parameters) -> Action:
    """The step for any name in PROJECTIONS."""
    built = projection(parameters)

    def apply(cursor: Cursor, inverse: bool) -> None:
        if inverse:
            cursor.need_lengths(PROJECTED)
            built._add_inverse(cursor.chain, 0.0)
            cursor.holds_geodetic()
        else:
            cursor.need_geodetic()
            built._add_forward(cursor.chain, 0.0)
            cursor.holds_lengths(PROJECTED)

    return Action(apply, RADIANS, MAP)


def projection(parameters: Parameters) -> Projection:
    module = import_module(f"geodcore._operations.projections.{PROJECTIONS[parameters.name]}")
    built: Projection = module.from_proj(parameters)
    return built
