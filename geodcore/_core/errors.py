"""The errors that are geodcore's own, and the import of what is optional."""

from importlib import import_module
from typing import Any


class UnsupportedError(ValueError):
    """A step or a parameter that geodcore does not model. PROJ may well know it.

    This is a kind of ValueError. Catch it to fall back on another library.

    Examples:
        >>> import geodcore as gc
        >>> try:
        ...     pipeline = gc.Pipeline("+proj=healpix")
        ... except gc.UnsupportedError:
        ...     print("one for PROJ")
        one for PROJ
    """


def optional(module: str, extra: str, purpose: str) -> Any:
    """Import a library that comes with an extra. If it is absent, say what to install."""
    try:
        return import_module(module)
    except ModuleNotFoundError as error:
        package = module.partition(".")[0]
        if (error.name or "").partition(".")[0] != package:
            raise
        raise ModuleNotFoundError(
            f"{purpose} needs {package}, which comes with the extra geodcore[{extra}]. "
            f"In geodcore's checkout, run: pip install '.[{extra}]'. "
            f"Elsewhere: pip install {package}",
            name=package,
        ) from None


def is_installed(module: str) -> bool:
    try:
        import_module(module)
    except ModuleNotFoundError:
        return False
    return True
