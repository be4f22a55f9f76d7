from conversions import LAT, LON, PLANE, Case, H

import geodcore as gc

# The region holds about half of each sample, so most blocks take both routes.
PARTLY = gc.Transformer("WGS84", "LV95", tolerance=1e-6, region=(46.2, 6.5, 47.4, 9.5))
WHOLLY = gc.Transformer("WGS84", "LV95", tolerance=1e-4)
CASES = {
    "transformer.forward, polynomials": Case(PARTLY.forward, [LAT, LON, H]),
    "transformer.inverse, polynomials": Case(WHOLLY.inverse, [*PLANE, H]),
}
OBJECTS = [PARTLY, WHOLLY]
