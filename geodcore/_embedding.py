"""Prepared operations, for compiled code."""

import os
from collections.abc import Callable
from typing import Any

from ._core.conversion import DRY_RUN, Conversion
from ._core.frozen import Frozen
from ._core.types import Values


def get_include() -> str:
    """Find the C header, for the compiler's include path.

    Returns:
        The path of the folder that holds geodcore.h.

    Examples:
        >>> import os
        >>> import geodcore as gc
        >>> "geodcore.h" in os.listdir(gc.get_include())
        True
    """
    return os.path.join(os.path.dirname(__file__), "include")


class Operation(Frozen):
    """A conversion with all its options fixed, ready for C, Cython and Numba.

    Compiled code gets no warnings. There, a point that fails is NaN, and C and Cython also get a
    status. Python can call an Operation too.

    Args:
        function: Any of geodcore's conversions, or a method such as `transformer.forward`.
        **options: The function's arguments, other than the coordinates, `out` and `workers`.

    Attributes:
        inputs: The names of the values that go in, in order. None of them has a default. `epoch` is
            among them only where it is needed.
        outputs: The names of the values that come out, in order.

    Raises:
        TypeError: The function is not a conversion of numbers, or an option belongs to each call. A
            LocalFrame with an array of origins is refused too.

    Examples:
        >>> import geodcore as gc
        >>> to_radians = gc.Operation(gc.ecef_to_geodetic, unit="rad")
        >>> to_radians.inputs, to_radians.outputs
        (('x', 'y', 'z'), ('lat', 'lon', 'h'))
        >>> [round(v, 6) for v in to_radians(0, 6378237, 0)]
        [0.0, 1.570796, 100.0]
    """

    inputs: tuple[str, ...]
    outputs: tuple[str, ...]
    _conversion: Conversion
    _address: int

    def __init__(self, function: Callable[..., Any], **options: Any) -> None:
        conversion = _conversion_behind(function, options)
        self._freeze(
            {"function": function, **dict(sorted(options.items()))},
            inputs=tuple(port.name for port in conversion.inputs),
            outputs=tuple(port.name for port in conversion.outputs),
            _conversion=conversion,
            _address=conversion.address,
        )

    def __call__(self, *values: Values, out: Any = None, workers: int = 1) -> Any:
        """Convert from Python, under the same rules as `function`.

        Args:
            *values: A number or an array for each name in `inputs`.
            out: A float64 array to fill for each name in `outputs`. They may be the inputs.
            workers: The number of threads, or -1 for one on each core.

        Returns:
            What `function` returns, with the same warnings.

        Examples:
            >>> import geodcore as gc
            >>> gc.Operation(gc.geodetic_to_ecef)(0, 90, 100)
            (0.0, 6378237.0, 0.0)
        """
        return self._conversion.run(values, out, workers)

    def _identity(self) -> tuple[Any, ...]:
        (_, function), *options = self._arguments.items()
        # Bound methods compare their owners by identity. Here, equal owners are enough.
        owner = getattr(function, "__self__", None)
        return owner, function.__qualname__, *options


def _conversion_behind(function: Any, options: dict[str, Any]) -> Conversion:
    from inspect import isfunction, signature, unwrap

    refusal = TypeError(f"function must be one of geodcore's conversions, not {function!r}")
    plain = unwrap(getattr(function, "__func__", function))
    if not (isfunction(plain) and "geodcore" in function.__module__):
        raise refusal
    parameters = signature(function).parameters
    if "workers" not in parameters:
        raise refusal
    coordinates = [
        name
        for name, parameter in parameters.items()
        if parameter.annotation is Values and name != "out"
    ]
    for name in (*coordinates, "out", "workers"):
        if name in options:
            raise TypeError(f"{name} belongs to each call, and cannot be fixed in an Operation")
    optional_epoch = "epoch" in parameters and parameters["epoch"].default is None
    if optional_epoch and not function.__self__._needs_epoch:
        coordinates.remove("epoch")
    conversion, values = function(**dict.fromkeys(coordinates, 0.0), out=DRY_RUN, **options)
    if len(values) != len(coordinates):
        raise TypeError("a LocalFrame with an array of origins cannot be an Operation")
    assert isinstance(conversion, Conversion)
    return conversion
