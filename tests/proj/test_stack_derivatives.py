"""Derivatives through a pipeline's push and pop."""

import numpy as np
import pytest

import geodcore as gc
from geodcore._core.conversion import DRY_RUN
from geodcore._operations.derivatives.conversions import Jacobian

pytestmark = pytest.mark.any_level


def jacobian_of_identity(inner):
    """Whatever happens in between, the last pop gives back the point that went in."""
    steps = [
        "push +v_1 +v_2 +v_3",
        "affine +s11=2 +s12=1 +s22=3 +s33=5",
        f"push {inner}",
        "affine +s11=7 +s12=1",
        f"pop {inner}",
        "pop +v_1 +v_2 +v_3",
    ]
    pipeline = gc.Pipeline("+proj=pipeline" + "".join(f" +step +proj={step}" for step in steps))
    conversion, point = pipeline.forward(1.0, 2.0, 3.0, out=DRY_RUN)
    return Jacobian(conversion).run(point, None, 1)


def test_four_values_on_the_stack_keep_their_derivatives():
    assert np.array_equal(jacobian_of_identity("+v_1"), np.eye(3))


def test_a_fifth_value_is_refused():
    with pytest.raises(gc.UnsupportedError, match="more than 4 values on the stack"):
        jacobian_of_identity("+v_1 +v_2")
