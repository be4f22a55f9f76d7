from importlib.util import find_spec

from conversions import LAT, LON, PLANE, Case, H

import geodcore as gc

ABOVE_SEA = gc.Transformer("WGS84", "LV95", target_geoid="EGM96")
CASES = {"transformer.inverse, geoid": Case(ABOVE_SEA.inverse, [*PLANE, H])}
OBJECTS = [ABOVE_SEA]
if find_spec("pyproj"):
    REGIONAL = gc.Transformer("ED50", "WGS84", planner="proj")  # four shifts meet in these ranges
    CASES["transformer.forward, regions"] = Case(REGIONAL.forward, [LAT, LON, H])
    OBJECTS += [REGIONAL, gc.Transformer(4269, 2263)]
