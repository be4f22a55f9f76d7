from conversions import LAT, LON, PLANE, TO_SWISS, Case, H

import geodcore as gc


class ByPosition(gc.Operation):
    """Takes the height by position, as the cases do, and names its method as a `partial` would."""

    @property
    def func(self):
        return self.function


CASES = {
    "transformer.factors": Case(ByPosition(TO_SWISS.factors), [LAT, LON, H]),
    "transformer.factors, source": Case(
        ByPosition(gc.Transformer(2056, 4326).factors), [*PLANE, H]
    ),
}
