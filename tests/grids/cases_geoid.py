from conversions import LAT, LON, Case, H

import geodcore as gc

EGM96 = gc.Geoid("EGM96")
CASES = {
    "geoid.undulation": Case(EGM96.undulation, [LAT, LON], 1),
    "geoid.above_geoid": Case(EGM96.above_geoid, [LAT, LON, H], 1),
}
OBJECTS = [EGM96]
