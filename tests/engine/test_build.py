"""What must stop a build, tried on the header that every kernel includes."""

import platform
import shutil
import subprocess
import sysconfig
from pathlib import Path

import pytest

pytestmark = [pytest.mark.any_level, pytest.mark.skipif(not shutil.which("gcc"), reason="no GCC")]
SOURCE = """
#include <Python.h>
#include "compiler.h"
struct Cone { double n; };
struct Sphere { double r; };
void forward(void *block, const struct Cone *constants);
PyObject *kernels(struct %s k) { return GEODCORE_BIND(forward, &k); }
"""


def errors(struct, *flags):
    folders = Path(__file__).parents[2] / "src" / "engine", sysconfig.get_path("include")
    command = ["gcc", "-fsyntax-only", *flags, *(f"-I{folder}" for folder in folders), "-xc", "-"]
    result = subprocess.run(command, input=SOURCE % struct, capture_output=True, text=True)
    return result.stderr if result.returncode else ""


def test_a_kernel_binds_to_its_own_struct_only():
    assert not errors("Cone")
    assert "incompatible" in errors("Sphere")


@pytest.mark.skipif(platform.machine() != "x86_64", reason="needs an x87")
def test_x87_arithmetic_is_refused():
    assert "FLT_EVAL_METHOD" in errors("Cone", "-mfpmath=387")


@pytest.mark.parametrize("flag", ["-ffast-math", "-ffinite-math-only"])
def test_fast_math_is_refused(flag):
    assert "IEEE arithmetic" in errors("Cone", flag)
