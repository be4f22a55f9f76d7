"""The warnings that geodcore gives."""

import sys
import warnings

# A cached_property puts a frame of functools between two of geodcore.
_OURS = ("geodcore", "functools")


class DomainWarning(UserWarning):
    """Some points could not be converted. Their results are NaN, and the others are right.

    A call gives at most one. Its message counts the points, and gives the first of them and the
    cause. A point that was NaN already gives no warning.

    Examples:
        >>> import warnings
        >>> import geodcore as gc
        >>> with warnings.catch_warnings():
        ...     warnings.simplefilter("error", gc.DomainWarning)  # stop at a bad point
        ...     gc.geodetic_to_ecef(91, 0)
        Traceback (most recent call last):
        geodcore.DomainWarning: 1 point gave NaN (lat=91.0, lon=0.0, h=0.0): the latitude is beyond
        ±90° (latitude and longitude swapped?)
    """


class AreaWarning(DomainWarning):
    """Some points were converted, but lie far outside the area of use of a system or a shift.

    Their results may be meaningless. This is a kind of DomainWarning, so a filter for that catches
    it too.

    Examples:
        >>> import warnings
        >>> import geodcore as gc
        >>> with warnings.catch_warnings(record=True, action="always") as caught:
        ...     result = gc.Transformer("WGS84", "LV95").forward(40.4, -3.7)  # Madrid
        >>> caught[0].category is gc.AreaWarning
        True
    """


class AccuracyWarning(UserWarning):
    """A result is probably much less accurate than its user expects.

    The usual cause is a rough datum shift, as when a grid is missing. It is also given when an
    argument has no effect, or when the input can be read in two ways. The message says which.

    Examples:
        >>> import warnings
        >>> import geodcore as gc
        >>> with warnings.catch_warnings(record=True, action="always") as caught:
        ...     degrees = gc.angles.parse("33D52M10S")  # is the S seconds or south?
        >>> caught[0].category is gc.AccuracyWarning
        True
    """


def warn(warning: Warning) -> None:
    """Give a warning at the nearest line that is not geodcore's own."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] in _OURS:
        frame, level = frame.f_back, level + 1
    warnings.warn(warning, stacklevel=level)
