"""The main pair again at each narrower instruction set."""

import os
import subprocess
import sys

from geodcore._native import available_levels

from .timing import heading


def main():
    heading("10^6 points at the narrower instruction sets")
    for level in reversed(available_levels()[:-1]):
        code = f"from benchmarks.arrays import geocentric; geocentric(', {level}')"
        subprocess.run(
            [sys.executable, "-c", code], env=os.environ | {"GEODCORE_SIMD": level}, check=True
        )
