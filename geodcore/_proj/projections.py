"""The projections that a PROJ string may name."""

from importlib import import_module

from .._operations.parameters import Parameters
from .._operations.projections.projection import Projection
from .action import ANY, MAP, RADIANS, Action
from .cursor import PROJECTED, Cursor

# PROJ's name, and the file of _operations/projections/ whose `from_proj` builds it.
PROJECTIONS = {
    "aea": "albers",
    "aeqd": "azimuthal_equidistant",
    "cass": "cassini",
    "cea": "cylindrical_equal_area",
    "col_urban": "colombia_urban",
    "eqc": "equidistant_cylindrical",
    "eqearth": "equal_earth",
    "etmerc": "tmerc",
    "geos": "geostationary",
    "krovak": "krovak",
    "labrd": "laborde",
    "laea": "azimuthal_equal_area",
    "lcc": "lambert",
    "merc": "mercator",
    "mod_krovak": "krovak",
    "moll": "mollweide",
    "nzmg": "new_zealand",
    "ob_tran": "rotated_pole",  # which has no `from_proj`: see `_rotated`
    "omerc": "oblique_mercator",
    "ortho": "orthographic",
    "poly": "polyconic",
    "robin": "robinson",
    "sinu": "sinusoidal",
    "somerc": "swiss",
    "stere": "stereographic",
    "sterea": "double_stereographic",
    "tmerc": "tmerc",
    "ups": "stereographic",
    "utm": "tmerc",
    "webmerc": "web_mercator",
}
LONGLAT_NAMES = ("latlon", "latlong", "longlat", "lonlat")
# These fix their own meridian or false origin, which PROJ then loses under +proj=ob_tran.
_NOT_ROTATED = ("krovak", "mod_krovak", "nzmg", "ob_tran", "omerc", "ups", "utm")


def action(parameters: Parameters) -> Action:
    """The step for any name in PROJECTIONS."""
    if parameters.name == "ob_tran":
        return _rotated(parameters)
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


def _rotated(parameters: Parameters) -> Action:
    """+proj=ob_tran. PROJ declares no unit for rotated angles, so they stay radians at an end."""
    from .._operations.projections.rotated_pole import read_rotation

    name, rotation = parameters.text("o_proj"), read_rotation(parameters)
    if name in _NOT_ROTATED or name not in (*PROJECTIONS, *LONGLAT_NAMES):
        raise parameters.unsupported("o_proj")
    # +lon_0 belongs to the rotation, and the map is centred on the rotated longitude 0.
    onto_map = None if name in LONGLAT_NAMES else action(parameters.as_step(name, without="lon_0"))

    def apply(cursor: Cursor, inverse: bool) -> None:
        if inverse:
            if onto_map:
                onto_map.apply(cursor, True)
            cursor.need_geodetic(past_poles=True)
            rotation.add_inverse(cursor.chain)
        else:
            cursor.need_geodetic()
            cursor.allow_over(False)  # PROJ wraps the rotated longitude in any case
            rotation.add_forward(cursor.chain)
            if onto_map:
                onto_map.apply(cursor, False)

    return Action(apply, RADIANS, MAP if onto_map else ANY)


def projection(parameters: Parameters) -> Projection:
    module = import_module(f"geodcore._operations.projections.{PROJECTIONS[parameters.name]}")
    built: Projection = module.from_proj(parameters)
    return built
