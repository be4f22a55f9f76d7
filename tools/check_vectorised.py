"""List the kernel loops that GCC leaves scalar, and fail if there are any.

    python tools/check_vectorised.py gcc avx2
    python tools/check_vectorised.py aarch64-linux-gnu-gcc baseline

A loop that is meant to be scalar says so in a comment on its `for` line.
"""

import os
import re
import runpy
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

SOURCE = Path(__file__).parent.parent / "src"
BUILD = runpy.run_path(SOURCE.parent / "setup.py")
FLAGS = [
    *BUILD["FLAGS"]["gnu"]["all"],
    *BUILD["GCC_FLAGS"],
    f"-DCYTHON_INLINE={BUILD['ALWAYS_INLINE']['gnu']}",
    *("-fwrapv", "-fPIC", "-fopt-info-vec-optimized-missed"),
]


def source_lines(c_file):
    """For each line of the C file, the Cython file and line that it came from."""
    origin, origins = None, []
    for line in c_file.read_text().splitlines():
        if match := re.match(r'\s*/\* "(.+)":(\d+)$', line):
            origin = SOURCE.joinpath(*Path(match[1]).parts[-2:]), int(match[2])
        origins.append(origin)
    return origins


def main(compiler="gcc", level="baseline"):
    command = [compiler, *FLAGS, *BUILD["FLAGS"]["gnu"].get(level, [])]
    with tempfile.TemporaryDirectory() as folder:
        c_file = Path(folder) / "kernels.c"
        cython = [sys.executable, "-m", "cython", "-3", "-X", "cdivision=True,binding=False"]
        cython += ["-I", SOURCE, "-I", BUILD["list_families"]()]
        subprocess.run([*cython, SOURCE / "engine/kernels.pyx", "-o", c_file], check=True)
        includes = [f"-I{SOURCE / 'engine'}", f"-I{sysconfig.get_path('include')}"]
        report = subprocess.run(
            [*command, *includes, "-c", c_file, "-o", os.devnull],
            check=True,
            capture_output=True,
            text=True,
        ).stderr
        origins = source_lines(c_file)

    def loops(verdict):
        found = {origins[int(n) - 1] for n in re.findall(rf"\.c:(\d+):\d+: {verdict}", report)}
        return {
            (path.relative_to(SOURCE), number)
            for path, number in found
            if path.exists()
            and path.read_text().splitlines()[number - 1].endswith("range(width(block)):")
        }

    vectorised = loops("optimized: loop vectorized")
    # GCC reports a loop around loops at the line of the first one inside it.
    scalar = loops("missed: couldn't vectorize loop") - (loops("missed: .*loop nest") & vectorised)
    print(f"{compiler} {level}: {len(vectorised - scalar)} loops vectorised")
    for name, number in sorted(scalar):
        print(f"src/{name}:{number}: not vectorised")
    return bool(scalar)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
