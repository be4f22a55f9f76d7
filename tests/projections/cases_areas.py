from conversions import Case

import geodcore as gc

# This inverse iterates, and its points need different numbers of rounds.
_CASSINI = gc.Pipeline("+proj=cass +lat_0=10 +ellps=WGS84")

CASES = {"cassini.inverse": Case(_CASSINI.inverse, [(-3e6, 3e6), (-3e6, 3e6), (0, 100)])}
