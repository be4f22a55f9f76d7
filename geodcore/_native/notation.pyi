from collections.abc import Callable, Sequence

from .._core.types import Array

class Reader:
    def __init__(
        self,
        ratio: Callable[[str], tuple[float, float]],
        limits: tuple[float, float],
        lone: str,
        packing: tuple[int, int],
        guarded: bool,
        hemispheres: str,
    ) -> None: ...
    def read(self, text: str) -> tuple[float, int, int]: ...
    def read_all(
        self, joined: str, lengths: Array, values: Array, hemispheres: Array, faults: Array
    ) -> None: ...

class Printer:
    def __init__(
        self, turn: int, base: int, marks: Sequence[str], decimals: int, limit: float
    ) -> None: ...
    def line(self, degrees: float) -> str: ...
    def lines(self, degrees: Array) -> str: ...
