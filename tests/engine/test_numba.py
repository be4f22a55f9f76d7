import numpy as np
import pytest
from conversions import CASES, FRAMES, TO_SWISS

import geodcore as gc

numba = pytest.importorskip("numba")
pytestmark = pytest.mark.any_level


def test_the_geodetic_pair():
    def there_and_back(lat, lon):
        x, y, z = gc.geodetic_to_ecef(lat, lon)
        far = gc.geodetic_to_ecef(lat, lon, 100, "Mars", unit="gon")
        return gc.ecef_to_geodetic(x, y, z), far, gc.ecef_to_geodetic(x, y, z, method="pavlov")

    assert numba.njit(there_and_back)(46.5, 7) == there_and_back(46.5, 7)


def test_an_ellipsoid_object():
    def to_ecef(lat):
        return gc.geodetic_to_ecef(lat, 0.0, 0.0, gc.GRS80)

    assert numba.njit(to_ecef)(46.5) == to_ecef(46.5)


def test_an_operation_as_an_argument_in_a_parallel_loop():
    @numba.njit(parallel=True, nogil=True)
    def eastings(operation, lat, lon, h):
        result = np.empty(len(lat))
        for i in numba.prange(len(lat)):
            result[i] = operation(lat[i], lon[i], h[i])[0]
        return result

    values = CASES["transformer.forward"].sample(100)
    result = eastings(gc.Operation(TO_SWISS.forward), *values)
    np.testing.assert_array_equal(result, TO_SWISS.forward(*values)[0])


def test_operations_as_constants():
    frames, radius = gc.Operation(FRAMES.forward), gc.Operation(gc.WGS84.meridian_radius)
    compiled = numba.njit(lambda: (frames(4.3e6, 6e5, 4.6e6, 2020), radius(45), radius(100)))
    point, metres, beyond_the_pole = compiled()
    assert (point, metres) == (FRAMES.forward(4.3e6, 6e5, 4.6e6, 2020), radius(45))
    assert np.isnan(beyond_the_pole)


def test_wrong_calls_do_not_compile():
    with pytest.raises(numba.TypingError, match="takes 3 real scalars"):
        numba.njit(lambda operation: operation(1.0, 2.0))(gc.Operation(gc.ecef_to_geodetic))
    with pytest.raises(numba.TypingError, match="unit must be a literal"):
        numba.njit(lambda unit: gc.geodetic_to_ecef(1, 2, unit=unit))("rad")
