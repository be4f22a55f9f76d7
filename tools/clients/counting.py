"""Counts the points that are given to pyproj's classes, and those that pyproj itself computes.

One counter lies outside the patch, and one inside. The difference is what our kernels converted.
"""

import sys
import threading
from collections import Counter
from contextlib import ExitStack, contextmanager
from functools import wraps
from unittest import mock

import numpy as np
import pyproj

from geodcore._proj.lookup.library import is_planning

METHODS = {
    pyproj.Transformer: ["transform"],
    pyproj.Proj: ["get_factors"],
    pyproj.Geod: ["inv", "fwd", "line_length", "line_lengths", "polygon_area_perimeter"],
}

_points, _lock = Counter(), threading.Lock()


def _counted(method, tally):
    @wraps(method)
    def counted(self, *args, **kwargs):
        results = method(self, *args, **kwargs)
        # Between two names for one system there is nothing to compute.
        if not is_planning() and getattr(self, "name", "") != "noop":
            first = args[0] if args else kwargs.get("xx", next(iter(kwargs.values())))
            with _lock:
                _points[tally] += len(first) if isinstance(first, list | tuple) else np.size(first)
        return results

    return counted


@contextmanager
def _counting(tally):
    with ExitStack() as stack:
        for kind, names in METHODS.items():
            for name in names:
                counted = _counted(getattr(kind, name), tally)
                stack.enter_context(mock.patch.object(kind, name, counted))
        yield


def start():
    """Have geodcore take the inner counters for pyproj's own methods."""
    assert "geodcore.compat.pyproj" not in sys.modules
    with _counting("pyproj"):
        import geodcore.compat.pyproj  # noqa: F401


@contextmanager
def patched():
    """Gives the number of "all" points, and of those that went on to "pyproj"."""
    from geodcore.compat.pyproj import patch

    _points.clear()
    _points.update(all=0, pyproj=0)
    with patch(), _counting("all"):
        yield _points
