"""Sees what pyproj computes. It mends whatever our kernels fail, so without this a test of a
stand-in would pass even if the kernels failed every point."""

import copy
from contextlib import contextmanager
from unittest import mock

import numpy as np

from geodcore._proj.lookup.library import is_planning


class Seen:
    points = 0  # that PROJ was given, other than by the planner
    converted = 0  # those of them that were finite both before and after

    def add(self, was_finite, results):
        if not is_planning():
            self.points += was_finite.size
            self.converted += np.count_nonzero(was_finite & _finite(results))


def _finite(columns):
    return np.isfinite([np.ravel(np.asarray(c, float)) for c in columns if c is not None]).all(0)


class _Watched:
    """In place of the compiled object inside a pyproj Transformer."""

    def __init__(self, inner, seen):
        self._inner, self._seen = inner, seen

    def __getattr__(self, name):
        return getattr(self._inner, name)

    def _transform_point(self, inx, iny, inz, intime, **options):
        results = self._inner._transform_point(inx, iny, inz, intime, **options)
        if results is not None:
            self._seen.add(_finite([inx, iny, inz, intime]), results)
        return results

    def _transform(self, inx, iny, inz, intime, **options):
        before = copy.deepcopy([inx, iny, inz, intime])
        self._inner._transform(inx, iny, inz, intime, **options)
        self._seen.add(_finite(before), [inx, iny, inz, intime])

    def _transform_sequence(self, stride, values, **options):
        was_finite = _finite(np.reshape(values, (-1, stride)).T)
        self._inner._transform_sequence(stride, values, **options)
        self._seen.add(was_finite, np.reshape(values, (-1, stride)).T)

    def _get_factors(self, lon, lat, **options):
        factors = self._inner._get_factors(lon, lat, **options)
        self._seen.add(_finite([lon, lat]), factors)
        return factors


@contextmanager
def watch():
    from pyproj.proj import Proj  # whose base stays, whatever a test assigns to pyproj

    kind, seen = Proj.__base__, Seen()
    own = kind._transformer.fget

    def watched(transformer):
        inner = own(transformer)
        return inner if inner.id == "noop" else _Watched(inner, seen)  # that one is a mere copy

    with mock.patch.object(kind, "_transformer", property(watched)):
        yield seen


@contextmanager
def on_our_kernels():
    """Fails if pyproj converts a point. It may have those that it fails too."""
    with watch() as seen:
        yield seen
    assert seen.converted == 0, f"pyproj converted {seen.converted} points"
