"""`geodcore systems` and `geodcore info`."""

import platform
from argparse import Namespace

import numpy as np

from ... import __version__
from ..._native import simd_level
from ..._systems.catalogue import DEPRECATED, search
from ..._systems.description import describe
from ..messages import FAILED, Refusal, say
from ..route import plan


def systems(options: Namespace) -> int:
    words = " ".join(options.words)
    found = search(words)
    if not found:
        say(f"no coordinate system matches {words!r}; `geodcore systems` lists them all")
        return FAILED
    names = [e.name + (f" ({', '.join(e.aliases)})" if e.aliases else "") for e in found]
    width = max(map(len, names))
    for entry, name in zip(found, names, strict=True):
        note = f"; {DEPRECATED[entry.code]}" if entry.code in DEPRECATED else ""
        print(f"EPSG:{entry.code:<6} {name:{width}}  {entry.region}{note}")
    return 0


def info(options: Namespace) -> int:
    if options.source is None:
        print(f"geodcore {__version__}")
        print(f"SIMD level: {simd_level()}")
        print(f"Python {platform.python_version()}, NumPy {np.__version__}, {platform.machine()}")
        return 0
    if options.target is None:
        raise Refusal("give both SOURCE and TARGET, or neither")
    route = plan(options)
    journey, accuracy = route.transformer._journey, route.transformer.accuracy
    print(describe(journey.reversed() if route.backwards else journey))
    print("accuracy:", "unknown" if accuracy is None else f"{accuracy:g} m")
    if route.transformer._needs_epoch:
        print("an --epoch is needed")
    return 0
