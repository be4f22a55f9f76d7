"""The conversions that give derivatives: the rows of a Jacobian, and the factors of a map."""

import math
import sys
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ..._core import affine, arrays, containers
from ..._core.arrays import Incidents
from ..._core.chain import angle_step
from ..._core.conversion import DRY_RUN, FAILED, Conversion
from ..._core.nesting import Addresses, Nesting, branch
from ..._core.steps import XYZ, H, Port, Step
from ..._core.types import Array, Values
from ..._core.units import angle_unit
from ..._ellipsoid import WGS84, Ellipsoid
from .rules import carried, carried_onto_map

_NO_DERIVATIVE = (
    "there is no derivative at the point, or too near it to find one to 1e-9, as at a pole that a "
    "map draws as a line or a corner"
)
_TOO_DEEP = "the height is below the centre of the Earth"
_ENTRIES = [Port(f"J{row}{column}", 0, "") for row in range(3) for column in range(3)]


class End(NamedTuple):
    """One end of a conversion. With a `unit`, its latitude and longitude count as metres."""

    unit: str | None = None
    ellipsoid: Ellipsoid = WGS84
    metres_up: float = 1.0  # in a unit of the third axis
    above_geoid: bool = False

    def constants(self) -> dict[str, Any]:
        """The End struct of src/derivatives/ends.pxd."""
        return {
            "geodetic": self.unit is not None,
            "shape": self.ellipsoid._shape,
            "unit": angle_unit(self.unit or "deg").constants,
            "metres_up": self.metres_up,
            "above_geoid": self.above_geoid,
        }


PLAIN = End()


class _Derived(Conversion):
    """Made from a plain conversion, which knows why a point fails or strays."""

    def __init__(self, plain: Conversion, steps: Sequence[Step], outputs: Sequence[Port]) -> None:
        super().__init__(steps, plain.inputs, outputs)
        self.plain = plain

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.plain, self.steps, self.outputs)

    def why_failed(self, point: tuple[float, ...]) -> str:
        return self.plain.why_failed(point) if self.plain._try(point)[FAILED] else _NO_DERIVATIVE

    def why_strayed(self, point: tuple[float, ...]) -> str:
        return self.plain.why_strayed(point)


class _Quiet(_Derived):
    def warn(self, shape: tuple[int, ...], failed: Incidents, strayed: Incidents) -> None:
        """The first row of a matrix warns for all three."""


class _Factors(_Derived):
    def why_failed(self, point: tuple[float, ...]) -> str:
        a, b, height = point
        if math.isfinite(height) and not self._try((a, b, 0.0))[FAILED]:
            return _TOO_DEEP
        return super().why_failed(point)


class Jacobian:
    """The derivatives of a conversion's three results by its first three inputs.

    `rows` has a conversion for each result, from the same inputs. Only the first gives warnings.
    """

    def __init__(self, conversion: Conversion, source: End = PLAIN, target: End = PLAIN) -> None:
        tables = {
            "carried": carried([conversion.steps], len(conversion.inputs)),
            "pipelines": Addresses.of([]),
        }
        self.rows: list[Conversion] = []
        entries = [Port(f"by {port.name}", port.column, "") for port in conversion.inputs[:3]]
        for result, kind in zip(conversion.outputs, (_Derived, _Quiet, _Quiet), strict=True):
            step = Step("ends.jacobian", _ends(source, target, row=result.column), "", tables)
            self.rows.append(kind(conversion, [step], entries))

    def run(self, values: Sequence[Values], out: Any, workers: int) -> Values:
        """An array of shape (..., 3, 3)."""
        if out is DRY_RUN:
            raise TypeError("a Jacobian has nine results, so it cannot be an Operation")
        if not isinstance(out, np.ndarray | None):
            raise TypeError(f"out must be an array of shape (..., 3, 3), not {type(out).__name__}")
        workers = arrays.count_workers(workers)
        inputs = self.rows[0].inputs
        matrices = _stacked(*containers.convert(self._run, inputs, _ENTRIES, values, None, workers))
        if out is None:
            return matrices
        if not isinstance(matrices, np.ndarray):
            raise TypeError("out cannot be used with xarray or Dask input")
        arrays.checked_out(out, 1, matrices.shape)
        out[...] = matrices
        return out

    def _run(self, values: Sequence[Any], _out: None, workers: int) -> tuple[Any, ...]:
        return tuple(entry for row in self.rows for entry in row.run(tuple(values), None, workers))


def _stacked(*entries: Any) -> Any:
    """Nine containers of one kind, as one with two more axes. For pandas, it is a NumPy array."""
    library = type(entries[0]).__module__.partition(".")[0]
    if library == "xarray":
        axes = [["target_axis", "source_axis"]]
        labelled = sys.modules["xarray"].apply_ufunc(
            _stacked, *entries, output_core_dims=axes, dask="allowed", keep_attrs="override"
        )
        return labelled.rename("jacobian") if hasattr(labelled, "to_dataset") else labelled
    if library == "pandas":
        return _stacked(*(entry.to_numpy(float, na_value=np.nan) for entry in entries))
    if type(entries[0]) is float:
        return np.reshape(entries, (3, 3))
    stack: Any = np.ma.stack if np.ma.isMaskedArray(entries[0]) else np.stack
    return stack([stack(entries[first : first + 3], -1) for first in (0, 3, 6)], -2)


def factors(
    inputs: Sequence[Port],
    to_ground: Sequence[Step],
    ground: End,
    to_map: Sequence[Step],
    to_metres: Array,
    unit: str,
) -> Conversion:
    """The convergence in `unit`, and the scales along the meridian and the parallel.

    The steps `to_ground` take two inputs to latitude and longitude, and `to_map` go on from there.
    `to_metres` is the matrix from the map's coordinates to metres east and north on it.
    """
    tables = {
        "pipelines": Addresses.of([branch(to_ground, 3)]),
        "carried": carried_onto_map(to_map),
    }
    constants = _ends(ground, PLAIN, to_metres=to_metres)
    steps = [
        Step("ends.to_ground", constants, "", tables),
        Step("ends.factors", constants, "", tables),
        angle_step("from_direction", 0, angle_unit(unit)),
    ]
    without_height = Step("affine.transform", affine.constants(np.diag([1.0, 1.0, 0.0])))
    plain = Nesting([without_height, *to_ground, *to_map], (*inputs[:2], Port("height", H)), XYZ)
    outputs = [
        Port("convergence", 0, unit),
        Port("meridional_scale", 1, ""),
        Port("parallel_scale", 2, ""),
    ]
    return _Factors(plain, steps, outputs)


def _ends(source: End, target: End, row: int = 0, to_metres: Any = None) -> dict[str, Any]:
    """The Ends struct."""
    matrix = affine.constants(np.eye(3) if to_metres is None else to_metres)["matrix"]
    ends = {"source": source.constants(), "target": target.constants()}
    return ends | {"row": row, "to_metres": matrix}
