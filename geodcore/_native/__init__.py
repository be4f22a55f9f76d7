"""The compiled modules, and the choice among instruction sets."""

import os
from importlib import import_module
from typing import TYPE_CHECKING

try:
    from .dispatch import Memo, shortcut
    from .engine import Program, cpu_level
except ModuleNotFoundError as error:
    if error.name != f"{__name__}.dispatch":
        raise
    raise ImportError(
        f"geodcore was imported from {os.path.dirname(os.path.dirname(__file__))}, a checkout "
        "that has not been built for this Python. To use an installed geodcore, start Python in "
        "another folder. To work in the checkout, run `pip install -e .` there."
    ) from None

__all__ = ["Memo", "Program", "kernels", "shortcut", "simd_level"]

_LEVELS = ("baseline", "avx2", "avx512")


def available_levels() -> tuple[str, ...]:
    return _LEVELS[: cpu_level() + 1]


def _choose_level() -> str:
    cap = os.environ.get("GEODCORE_SIMD", "").strip().lower() or _LEVELS[-1]
    if cap not in _LEVELS:
        raise ValueError(f"GEODCORE_SIMD must be one of {', '.join(_LEVELS)}, not {cap!r}")
    return _LEVELS[min(cpu_level(), _LEVELS.index(cap))]


def simd_level() -> str:
    """Name the instruction set that the kernels use.

    It is the widest that the machine supports, unless the environment variable GEODCORE_SIMD names
    a narrower one before the import.

    Returns:
        "avx512", "avx2" or "baseline".

    Examples:
        >>> import geodcore as gc
        >>> gc.simd_level() in ("avx512", "avx2", "baseline")
        True
    """
    return kernels.__name__.rpartition(".")[2]


if TYPE_CHECKING:
    from . import baseline as kernels
else:
    try:
        kernels = import_module(f".{_choose_level()}", __name__)
    except ModuleNotFoundError:  # a universal macOS build has the baseline alone
        kernels = import_module(".baseline", __name__)
