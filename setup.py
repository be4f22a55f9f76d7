"""Builds the compiled modules. Everything else about the package is in pyproject.toml."""

import os
import shutil
import subprocess
import sys
import sysconfig
from glob import glob
from importlib.util import find_spec
from pathlib import Path

import numpy
from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import CompileError, PlatformError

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

# Windows on x86-64 is built with the Clang in this package, which pip fetches. MSVC fuses no
# multiplications, and by its documentation vectorises no loops like ours. MinGW's GCC misaligns
# the stack for AVX. GEODCORE_COMPILER=msvc asks for MSVC all the same.
ZIG = "ziglang==0.17.1"
ZIG_CLANG = [sys.executable, "-m", "ziglang", "cc"]
ZIG_TARGET = ["-target", "x86_64-windows-gnu", "-mcpu=baseline"]
ZIG_FLAGS = [
    *("-fwrapv", "-DNDEBUG"),  # which Python's own flags give on other systems
    "-DMS_WIN64",  # Python's headers find that out only under MSVC
]


def uses_zig():
    compiler = os.environ.get("GEODCORE_COMPILER", "")
    if compiler not in ("", "msvc"):
        raise PlatformError(f"GEODCORE_COMPILER must be msvc or unset, not {compiler!r}")
    return sysconfig.get_platform() == "win-amd64" and not compiler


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
        if uses_zig() and not find_spec("ziglang"):
            raise PlatformError(
                f"geodcore is built with Clang on Windows: run `pip install {ZIG}`. To use "
                "Microsoft's C++ Build Tools instead, set GEODCORE_COMPILER=msvc"
            )
        family = "msvc" if self.compiler.compiler_type == "msvc" and not uses_zig() else "gnu"
        gcc = family == "gnu" and not uses_zig() and is_gcc(self.compiler.compiler_so)
        for module in self.extensions:
            name = module.name.rpartition(".")[2]
            module.extra_compile_args = FLAGS[family]["all"] + FLAGS[family].get(name, [])
            if name in levels():
                module.define_macros.append(("CYTHON_INLINE", ALWAYS_INLINE[family]))
                module.extra_compile_args += GCC_FLAGS if gcc else []
        super().build_extensions()

    def build_extension(self, module):
        if uses_zig():
            self.build_with_zig(module)
        else:
            super().build_extension(module)

    def build_with_zig(self, module):
        target = Path(self.get_ext_fullpath(module.name))
        newest = max(map(os.path.getmtime, [*module.sources, *module.depends, __file__]))
        if target.exists() and target.stat().st_mtime > newest and not self.force:
            return
        macros, python = module.define_macros, f"python{sys.version_info[0]}{sys.version_info[1]}"
        if sysconfig.get_config_var("Py_GIL_DISABLED"):
            macros, python = [*macros, ("Py_GIL_DISABLED", "1")], f"{python}t"
        # The linker leaves other files beside its output, which do not belong in the wheel.
        linked = Path(self.build_temp, module.name, target.name)
        linked.parent.mkdir(parents=True, exist_ok=True)
        compiled = linked.with_suffix(".obj")
        flags = [
            *ZIG_FLAGS,
            *module.extra_compile_args,
            *(f"-D{name}={value}" for name, value in macros),
            *(f"-I{folder}" for folder in [*module.include_dirs, *self.include_dirs]),
        ]
        library = Path(sys.base_prefix, "libs", f"{python}.lib")
        # In two steps, or the C runtime would be built again for each instruction set.
        for arguments in (
            [*flags, "-c", *module.sources, "-o", compiled],
            ["-shared", "-s", "-O2", compiled, library, "-o", linked],
        ):
            if subprocess.run([*ZIG_CLANG, *ZIG_TARGET, *arguments]).returncode:
                raise CompileError(f"Clang could not build {module.name}")
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(linked, target)


if __name__ == "__main__":
    setup(
        ext_modules=[
            *(extension(level, "engine/kernels") for level in levels()),
            extension("engine", "engine/program"),
            *(extension(name, f"engine/{name}") for name in ("dispatch", "capi", "standin")),
            *(extension(name, f"notation/{name}") for name in ("lines", "notation")),
        ],
        setup_requires=[ZIG] if uses_zig() else [],
        cmdclass={"build_ext": BuildExtensions},
    )
