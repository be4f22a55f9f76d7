"""Geodesics, the shortest lines on an ellipsoid: distances, azimuths, lengths and areas.

Examples:
    >>> import geodcore as gc
    >>> round(gc.geodesic.distance(0, 0, 0, 1), 3)  # a degree of the equator, in metres
    111319.491
"""

from ._core.frozen import publish as _publish
from ._operations.geodesics.lines import direct, distance, inverse
from ._operations.geodesics.rings import polygon
from ._systems.measures import area, length

__all__ = ["area", "direct", "distance", "inverse", "length", "polygon"]
_publish(globals())
