"""Fast, exact conversions of geodetic coordinates.

Order is always latitude, longitude, height; x, y, z; easting, northing. Lengths are metres.
`unit` is the unit of the angles going in and out. Every conversion takes scalars or arrays,
`out=` (a tuple of float64 arrays to fill) and `workers=` (threads; -1 for all cores).
"""

from ._core.warning import AccuracyWarning, AreaWarning, DomainWarning
from ._ellipsoid import GRS80, WGS84, Ellipsoid
from ._native import simd_level
from ._operations.geocentric import ecef_to_geodetic, geodetic_to_ecef, pavlov_height

__version__ = "0.1.0"
