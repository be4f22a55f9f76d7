"""Angles in every unit and notation: conversion, reading and printing.

Examples:
    >>> import geodcore as gc
    >>> print(gc.angles.format(gc.angles.parse("46 57 08.66 N"), decimals=2))
    46°57'08.66"
"""

from ._core.frozen import publish as _publish
from ._operations.angles.functions import convert, from_packed, to_packed
from ._operations.angles.text import format, parse

__all__ = ["convert", "format", "from_packed", "parse", "to_packed"]
_publish(globals())
