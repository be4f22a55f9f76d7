"""The constants of affine steps: the Affine struct of src/shifts/affine.pxd."""

from typing import Any

import numpy as np

from .._native import kernels
from .steps import vector
from .types import Array

_ZERO = (0.0, 0.0, 0.0)


def constants(matrix: Any, shift: Any = _ZERO, centre: Any = _ZERO) -> dict[str, Any]:
    """V = shift + matrix (U - centre)."""
    rows = {axis: vector(row) for axis, row in zip("xyz", matrix, strict=True)}
    return {"keep": 0.0, "shift": vector(shift), "centre": vector(centre), "matrix": rows}


def chained(first: dict[str, Any], second: dict[str, Any]) -> dict[str, Any]:
    """One step that does the work of two."""
    if first["keep"] and second["keep"]:  # two datum shifts, whose small matrices keep their digits
        return kernels.chained_affine(first, second)
    (a, shift_a, centre_a), (b, shift_b, centre_b) = parts(first), parts(second)
    return constants(b @ a, shift_b + b @ (shift_a - centre_b), centre_a)


def parts(step: dict[str, Any]) -> tuple[Array, Array, Array]:
    """A step's matrix, shift and centre, as `constants` takes them."""
    vectors = step["shift"], step["centre"], *(step["matrix"][axis] for axis in "xyz")
    shift, centre, *rows = np.array([[v[axis] for axis in "xyz"] for v in vectors])
    return rows + step["keep"] * np.eye(3), shift + step["keep"] * centre, centre
