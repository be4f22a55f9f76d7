"""Angles in every unit and notation: conversion, reading and printing."""

from ._core.frozen import publish as _publish
from ._operations.angles.functions import convert, from_packed, to_packed
from ._operations.angles.text import format, parse

__all__ = ["convert", "format", "from_packed", "parse", "to_packed"]
_publish(globals())
