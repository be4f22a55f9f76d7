"""Geodesics, the shortest lines on an ellipsoid: distances, azimuths, lengths and areas."""

from ._core.frozen import publish as _publish
from ._operations.geodesics.lines import direct, distance, inverse
from ._operations.geodesics.rings import polygon
from ._systems.measures import area, length

__all__ = ["area", "direct", "distance", "inverse", "length", "polygon"]
_publish(globals())
