"""The projections that a PROJ string may name."""

from importlib import import_module

from .._operations.parameters import Parameters
from .._operations.projections.projection import Projection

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


def projection(parameters: Parameters) -> Projection:
    module = import_module(f"geodcore._operations.projections.{PROJECTIONS[parameters.name]}")
    built: Projection = module.from_proj(parameters)
    return built
