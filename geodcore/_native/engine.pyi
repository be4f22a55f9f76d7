from collections.abc import Iterable
from types import ModuleType
from typing import Any, TypeAlias

from numpy.typing import NDArray

from .._core.guards import Guards

# The index of the first point, the number of points, and the first point's inputs.
_Incidents: TypeAlias = tuple[int, int, tuple[float, ...]] | None

def cpu_level() -> int: ...

class Program:
    def __init__(
        self,
        kernels: ModuleType,
        packed_steps: list[tuple[int, bytes]],
        input_columns: list[int],
        output_columns: list[int],
        guards: Guards,
        express: int,
    ) -> None: ...
    @property
    def address(self) -> int: ...
    # The result is a tuple with one item for each output, or the only output itself.
    def run(self, values: tuple[Any, ...], out: Any, workers: int) -> tuple[Any, ...]: ...
    def run_each(
        self, runs: Iterable[tuple[NDArray[Any], ...]], start: int, fortran_shape: tuple[int, ...]
    ) -> tuple[_Incidents, _Incidents]: ...
