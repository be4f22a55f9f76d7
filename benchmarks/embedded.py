"""One point at a time from C, beside the eraGc2gde that pyerfa carries."""

import ctypes
import math
import sys
import tempfile
from importlib import import_module
from pathlib import Path

import erfa
import numpy as np
from setuptools import Distribution, Extension

import geodcore as gc

from .peers import A, F, points
from .timing import compare, heading

N = 10_000


def build(folder):
    source = Path(__file__).with_name("point_loops.c")
    module = Extension("point_loops", [str(source)], include_dirs=[gc.get_include()])
    distribution = Distribution({"ext_modules": [module], "packages": []})
    command = distribution.get_command_obj("build_ext")
    command.build_lib = command.build_temp = folder
    distribution.run_command("build_ext")
    sys.path.append(folder)
    return import_module("point_loops")


def main():
    heading("From C: time per call, and gain over the peer")
    with tempfile.TemporaryDirectory() as folder:
        loops = build(folder)
    address = ctypes.cast(ctypes.CDLL(erfa.ufunc.__file__).eraGc2gde, ctypes.c_void_p).value
    xyz = np.column_stack(gc.geodetic_to_ecef(*points(N)))
    operation = gc.Operation(gc.ecef_to_geodetic, unit="rad")
    calls = {
        "geodcore": lambda: loops.ours(operation, xyz),
        "eraGc2gde": lambda: loops.erfa(address, A, F, xyz),
    }
    assert math.isclose(*(call() for call in calls.values()))
    compare("ECEF to geodetic, one point", calls, N)
