"""Reads the triangulations of +proj=tinshift, in versions 1.0 and 1.1 of PROJ's JSON format."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, BinaryIO

import numpy as np

from ..._core.chain import Chain
from ..._core.errors import UnsupportedError
from ..._core.steps import Step
from ..._core.types import Array
from .bounded_json import check_bytes, read_json
from .reading import opened, shared, unusable
from .triangle_index import FALLBACKS, network

LARGEST_COORDINATE = 1e12

_VERSIONS = ("1.0", "1.1")
_COMPONENTS = ("horizontal", "vertical")
_CORNERS = ("idx_vertex1", "idx_vertex2", "idx_vertex3")
_KEYS = {
    *("file_type", "format_version", "transformed_components", "fallback_strategy"),
    *("vertices", "vertices_columns", "triangles", "triangles_columns"),
    # These only describe the file.
    *("name", "version", "publication_date", "license", "description", "authority", "links"),
    *("extent", "input_crs", "output_crs", "$schema"),
}


@dataclass(frozen=True, eq=False)
class Triangulation:
    """The index for each direction is built on its first use."""

    name: str
    sources: Array  # x and y, by vertex
    targets: Array
    rises: Array  # what is added to the height, by vertex
    triangles: Array  # three numbers of vertices each
    fallback: str

    def add_to(self, chain: Chain, inverse: bool) -> None:
        """The chain holds x, y and the height as plain numbers."""
        chain.steps.append(self._inverse if inverse else self._forward)

    @cached_property
    def _forward(self) -> Step:
        return self._step(self.sources, self.targets, self.rises)

    @cached_property
    def _inverse(self) -> Step:
        return self._step(self.targets, self.sources, -self.rises)

    def _step(self, starts: Array, ends: Array, rises: Array) -> Step:
        shifts = np.column_stack([ends - starts, rises])
        try:
            constants, tables = network(
                starts[self.triangles], shifts[self.triangles], self.fallback
            )
        except ValueError as error:
            raise unusable(self.name, "triangulation", error) from None
        cause = f"the point is outside the triangles of {self.name}"
        return Step("triangles.shift", constants, cause, tables)


def read_triangulation(path: str) -> Triangulation:
    """Raises OSError or ValueError."""

    def read(file: BinaryIO) -> Triangulation:
        return _triangulation(read_json(file), os.path.basename(path))

    with opened(path, "triangulation") as file:
        try:
            check_bytes(os.fstat(file.fileno()).st_size)
            return shared(file, path, Triangulation, read)
        except ValueError as error:
            raise unusable(path, "triangulation", error) from None


def _triangulation(content: Any, name: str) -> Triangulation:
    _check_header(content)
    components = _names(content, "transformed_components")
    if not components or not set(components) <= set(_COMPONENTS):
        raise ValueError("its transformed_components must be horizontal, vertical or both")
    sources = targets = _coordinates(content, "source_x", "source_y")
    if "horizontal" in components:
        targets = _coordinates(content, "target_x", "target_y")
    rises = _rises(content) if "vertical" in components else np.zeros(len(sources))
    triangles = _table(content, "triangles", _CORNERS, whole=True)
    if triangles.min() < 0 or triangles.max() >= len(sources):
        raise ValueError(f"a triangle has a corner that is none of its {len(sources):,} vertices")
    return Triangulation(name, sources, targets, rises, triangles.astype(int), _fallback(content))


def _check_header(content: Any) -> None:
    if not isinstance(content, dict):
        raise ValueError("it is not a JSON object")
    if (kind := content.get("file_type")) != "triangulation_file":
        raise ValueError(f"its file_type is {kind!r:.60}, not 'triangulation_file'")
    if (version := content.get("format_version")) not in _VERSIONS:
        raise UnsupportedError(f"its format_version is {version!r:.40}, not '1.0' or '1.1'")
    if unknown := content.keys() - _KEYS:
        raise UnsupportedError(f"its key {min(unknown)[:40]!r} is not part of the format")


def _fallback(content: dict[str, Any]) -> str:
    if "fallback_strategy" in content and content["format_version"] == "1.0":
        raise ValueError("a fallback_strategy needs format_version 1.1")
    fallback = content.get("fallback_strategy", "none")
    if fallback not in FALLBACKS:
        raise ValueError(
            f"its fallback_strategy is {fallback!r:.40}, not one of {', '.join(FALLBACKS)}"
        )
    return str(fallback)


def _rises(content: dict[str, Any]) -> Array:
    if "offset_z" in content["vertices_columns"]:
        return _coordinates(content, "offset_z")[:, 0]
    heights = _coordinates(content, "source_z", "target_z")
    return heights[:, 1] - heights[:, 0]


def _coordinates(content: dict[str, Any], *columns: str) -> Array:
    values = _table(content, "vertices", columns, whole=False)
    if np.abs(values).max() > LARGEST_COORDINATE:
        raise ValueError(f"a vertex has a value beyond ±{LARGEST_COORDINATE:g}, which is the limit")
    return values


def _names(content: dict[str, Any], key: str) -> list[str]:
    names = content.get(key)
    if not isinstance(names, list) or not all(isinstance(name, str) for name in names):
        raise ValueError(f"it needs {key}, a list of names")
    return names


def _table(content: dict[str, Any], key: str, wanted: Sequence[str], *, whole: bool) -> Array:
    """Some columns of "vertices" or "triangles". The format lets the others hold anything."""
    names, rows = _names(content, f"{key}_columns"), content.get(key)
    if not isinstance(rows, list) or not rows:
        raise ValueError(f"it needs {key}, a list with at least one row")
    for number, row in enumerate(rows):
        if not isinstance(row, list) or len(row) != len(names):
            raise ValueError(f"{key}[{number}] is not a list of {len(names)} values")
    kinds, kind_name = ({int}, "a whole number") if whole else ({int, float}, "a number")
    columns = []
    for name in wanted:
        if names.count(name) != 1:
            raise ValueError(f"its {key}_columns must name {name} once")
        place = names.index(name)
        columns.append([row[place] for row in rows])
        if not set(map(type, columns[-1])) <= kinds:
            number = next(i for i, value in enumerate(columns[-1]) if type(value) not in kinds)
            raise ValueError(f"{name} of {key}[{number}] is not {kind_name}")
    try:
        return np.array(columns, float).T
    except OverflowError:
        raise ValueError(f"its {key} have a number that is too large for a float") from None
