"""List the kernel loops that GCC or Clang leaves scalar, and fail if there are any.

    python tools/check_vectorised.py gcc baseline avx2
    python tools/check_vectorised.py aarch64-linux-gnu-gcc baseline
    python tools/check_vectorised.py clang avx512
    python tools/check_vectorised.py zig avx2

`zig` is the Clang that builds for Windows, from the package ziglang. `zig-arm64` is the same one,
tuned for Apple's processors. A loop that is meant to be scalar says so in a comment on its `for`
line. A comment that starts "scalar with Clang" holds for Clang alone.
"""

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
    f"-DCYTHON_INLINE={BUILD['ALWAYS_INLINE']['gnu']}",
    *("-fwrapv", "-fPIC", f"-I{SOURCE / 'engine'}", f"-I{sysconfig.get_path('include')}"),
]
GCC_FLAGS = [*BUILD["GCC_FLAGS"], "-fopt-info-vec-optimized-missed"]
CLANG_FLAGS = ["-gline-tables-only", "-Rpass=loop-vectorize", "-Rpass-missed=loop-vectorize"]
# The targets are Linux, as this Python's headers are. The vectoriser heeds only the processor.
ZIG = [*BUILD["ZIG_CLANG"], "-target"]
COMMANDS = {
    "zig": [*ZIG, "x86_64-linux-gnu", "-mcpu=baseline"],
    "zig-arm64": [*ZIG, "aarch64-linux-gnu", "-mcpu=apple_m1"],
}


def source_lines(c_file):
    """For each line of the C file, the Cython file and line that it came from."""
    origin, origins = None, []
    for line in c_file.read_text().splitlines():
        if match := re.match(r'\s*/\* "(.+)":(\d+)$', line):
            origin = SOURCE.joinpath(*Path(match[1]).parts[-2:]), int(match[2])
        origins.append(origin)
    return origins


def verdicts(command, level, c_file):
    """The loops that were vectorised, and those that were left scalar at least once."""
    is_gcc = BUILD["is_gcc"](command)
    flags = [*FLAGS, *BUILD["FLAGS"]["gnu"].get(level, []), *(GCC_FLAGS if is_gcc else CLANG_FLAGS)]
    compiled = subprocess.run(
        [*command, *flags, "-c", c_file, "-o", c_file.with_suffix(".o")],
        capture_output=True,
        text=True,
    )
    if compiled.returncode:
        sys.exit(compiled.stderr)
    origins = source_lines(c_file)

    def counts(path, number):
        line = path.read_text().splitlines()[number - 1] if path.exists() else ""
        code, _, comment = line.partition("  # ")
        is_excused = comment and not (is_gcc and comment.startswith("scalar with Clang"))
        return code.endswith("range(width(block)):") and not is_excused

    def loops(verdict):
        numbers = re.findall(rf"\.c:(\d+):\d+: {verdict}", compiled.stderr)
        found = {origins[int(n) - 1] for n in numbers} - {None}
        return {(path.relative_to(SOURCE), n) for path, n in found if counts(path, n)}

    if not is_gcc:
        scalar = loops("remark: (?:loop not vectorized|.* vectorization is not beneficial)")
        return loops("remark: vectorized loop") - scalar, scalar
    vectorised = loops("optimized: loop vectorized")
    # GCC reports a loop around loops at the line of the first one inside it.
    scalar = loops("missed: couldn't vectorize loop") - (loops("missed: .*loop nest") & vectorised)
    return vectorised - scalar, scalar


def main(compiler="gcc", *levels):
    failed = False
    with tempfile.TemporaryDirectory() as folder:
        c_file = Path(folder) / "kernels.c"
        cython = [sys.executable, "-m", "cython", "-3", "-X", "cdivision=True,binding=False"]
        cython += ["-I", SOURCE, "-I", BUILD["list_families"]()]
        subprocess.run([*cython, SOURCE / "engine/kernels.pyx", "-o", c_file], check=True)
        for level in levels or ["baseline"]:
            vectorised, scalar = verdicts(COMMANDS.get(compiler, [compiler]), level, c_file)
            print(f"{compiler} {level}: {len(vectorised)} loops vectorised")
            for name, number in sorted(scalar):
                print(f"src/{name}:{number}: not vectorised")
            if scalar or not vectorised:  # a report that names no loop has not been understood
                failed = True
    return failed


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
