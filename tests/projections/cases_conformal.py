"""A few conformal maps, for the tests of the input rules. Longitude comes first."""

from conversions import LAT, LON, Case, H

import geodcore as gc

POLAR = gc.Pipeline("+proj=stere +lat_0=90 +lat_ts=70")
DOUBLE = gc.Pipeline("+proj=sterea +lat_0=52 +lon_0=5")
OBLIQUE = gc.Pipeline("+proj=omerc +lat_0=46 +lonc=8 +alpha=30")
KROVAK = gc.Pipeline("+proj=mod_krovak +ellps=bessel")

CASES = {
    "stere.forward": Case(POLAR.forward, [LON, LAT, H]),
    "sterea.inverse": Case(DOUBLE.inverse, [(-1e5, 1e5), (-1e5, 1e5), H]),
    "omerc.forward": Case(OBLIQUE.forward, [LON, LAT, H]),
    "krovak.inverse": Case(KROVAK.inverse, [(-9e5, -4e5), (-12e5, -9e5), H]),
}
