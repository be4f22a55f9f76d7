from conversions import LAT, LON, PLANE, TO_SWISS, Case, H

import geodcore as gc


class WithHeight(Case):
    def __call__(self, a, b, height, **options):
        return super().__call__(a, b, height=height, **options)


CASES = {
    "transformer.factors": WithHeight(TO_SWISS.factors, [LAT, LON, H]),
    "transformer.factors, source": WithHeight(gc.Transformer(2056, 4326).factors, [*PLANE, H]),
}
