"""Coordinate systems, the routes between them, and the Transformer."""

import sys
from types import ModuleType
from typing import Any


def _former_name(name: str) -> Any:
    if name != "PlannedSystem":
        raise AttributeError(name)
    from .proj_system import ProjSystem

    return ProjSystem


# 0.2.0 pickled the `source` of a Transformer, if PROJ defined it, as planned.PlannedSystem.
sys.modules[f"{__name__}.planned"] = _former = ModuleType(f"{__name__}.planned")
vars(_former)["__getattr__"] = _former_name
