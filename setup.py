"""Builds the compiled modules. Everything else about the package is in pyproject.toml."""

import os
import subprocess
import sysconfig
from glob import glob
from pathlib import Path

import numpy
from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

# GEODCORE_CHECKED=1 turns on Cython's bounds and None checks, for runs under a sanitizer.
CHECKED = os.environ.get("GEODCORE_CHECKED") == "1"

# Never -ffast-math, which would undo the exact reductions, nor -march=native.
FLAGS = {
    "gnu": {
        "all": ["-O3", "-fno-math-errno", "-fno-trapping-math", "-g0", "-Wno-unused-function"],
        "avx2": ["-mavx2", "-mfma"],
        "avx512": [
            *("-mavx2", "-mfma", "-mavx512f", "-mavx512dq", "-mavx512vl", "-mavx512bw"),
            "-mprefer-vector-width=512",
        ],
    },
    "msvc": {"all": ["/O2", "/fp:precise"], "avx2": ["/arch:AVX2"], "avx512": ["/arch:AVX512"]},
}
# For GCC alone. It would move a square root out of the loop that is there to hide its wait, and on
# x86 it leaves independent chains of arithmetic in the order in which they were written.
GCC_FLAGS = ["-fno-tree-loop-distribution", "-fschedule-insns", "-fsched-pressure"]
# A loop vectorises only once every call in it has been inlined.
ALWAYS_INLINE = {"gnu": "inline __attribute__((always_inline))", "msvc": "__forceinline"}


def levels():
    """The instruction sets of the machine that the build is for."""
    target = os.environ.get("ARCHFLAGS") or sysconfig.get_platform()
    if ("x86_64" in target or "amd64" in target) and "arm64" not in target:
        return ["baseline", "avx2", "avx512"]
    return ["baseline"]


def list_families():
    """Write families.pxi, from the files of src/ that list kernels. Returns its folder."""
    paths = sorted(Path(__file__).parent.glob("src/*/*.pxd"))
    families = [path for path in paths if "dict kernels(" in path.read_text(encoding="utf-8")]
    if len({path.stem for path in families}) < len(families):
        raise ValueError("two families of kernels have the same file name")
    lines = [f"from {p.parent.name}.{p.stem} cimport kernels as in_{p.stem}" for p in families]
    lines += ["cdef dict kernels_of(str family, dict constants):"]
    lines += [f"    if family == {p.stem!r}: return in_{p.stem}(constants)" for p in families]
    text = "\n".join([*lines, "    raise KeyError(family)", ""])
    target = Path(__file__).parent / "build" / "families.pxi"
    if not target.exists() or target.read_text() != text:  # a new date would cause a rebuild
        target.parent.mkdir(exist_ok=True)
        target.write_text(text)
    return str(target.parent)


def extension(name, source):
    module = Extension(
        f"geodcore._native.{name}",
        [f"src/{source}.pyx"],
        include_dirs=["src/engine", "geodcore/include", numpy.get_include()],
        define_macros=[
            ("NPY_NO_DEPRECATED_API", "NPY_1_7_API_VERSION"),
            ("NPY_TARGET_VERSION", "NPY_1_24_API_VERSION"),
        ],
        depends=glob("src/*/*.h") + glob("geodcore/include/*.h"),
    )
    return cythonize(
        module,
        build_dir=f"build/{'checked' if CHECKED else 'cython'}/{name}",
        include_path=["src", ".", list_families()],
        compiler_directives={
            "language_level": 3,
            "binding": False,
            "auto_pickle": False,
            "cdivision": True,
            "nonecheck": CHECKED,
            "freethreading_compatible": True,
        },
    )[0]


def is_gcc(command):
    return b"Free Software" in subprocess.run([*command, "--version"], capture_output=True).stdout


class BuildExtensions(build_ext):
    def finalize_options(self):
        super().finalize_options()
        self.parallel = self.parallel or os.cpu_count()

    def build_extensions(self):
        family = "msvc" if self.compiler.compiler_type == "msvc" else "gnu"
        gcc = family == "gnu" and is_gcc(self.compiler.compiler_so)
        for module in self.extensions:
            name = module.name.rpartition(".")[2]
            module.extra_compile_args = FLAGS[family]["all"] + FLAGS[family].get(name, [])
            if name in levels():
                module.define_macros.append(("CYTHON_INLINE", ALWAYS_INLINE[family]))
                module.extra_compile_args += GCC_FLAGS if gcc else []
        super().build_extensions()


if __name__ == "__main__":
    setup(
        ext_modules=[
            *(extension(level, "engine/kernels") for level in levels()),
            extension("engine", "engine/program"),
            *(extension(name, f"engine/{name}") for name in ("dispatch", "capi", "standin")),
            *(extension(name, f"notation/{name}") for name in ("lines", "notation")),
        ],
        cmdclass={"build_ext": BuildExtensions},
    )
