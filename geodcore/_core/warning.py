"""The warnings that geodcore gives."""

import sys
import warnings


class DomainWarning(UserWarning):
    """Some points could not be converted. Their results are NaN; the others are right."""


class AreaWarning(DomainWarning):
    """Some points were converted, but lie far outside a coordinate system's area of use."""


class AccuracyWarning(UserWarning):
    """A transformation is probably much less accurate than its user expects."""


def warn(warning: Warning) -> None:
    """Give a warning at the nearest line that is not geodcore's own."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] == "geodcore":
        frame, level = frame.f_back, level + 1
    warnings.warn(warning, stacklevel=level)
