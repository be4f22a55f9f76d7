from conversions import Case

import geodcore as gc

_ANYWHERE = [(-90, 90), (-400, 400)]
# Around the antipode, pairs take from two rounds to many, and some leave the fast path.
_OPPOSITE = [(29, 31), (-3, 3), (-31, -29), (177, 183)]
_GUAM = gc.Pipeline("+proj=aeqd +guam +lat_0=13.5 +ellps=clrk66")

CASES = {
    "geodesic.distance": Case(gc.geodesic.distance, _ANYWHERE * 2, 1),
    "geodesic.inverse": Case(gc.geodesic.inverse, _OPPOSITE),
    "geodesic.direct": Case(gc.geodesic.direct, [*_ANYWHERE, (-400, 400), (-3e7, 3e7)]),
    "guam.inverse": Case(_GUAM.inverse, [(-3e6, 3e6), (-3e6, 3e6), (0, 100)]),
}
