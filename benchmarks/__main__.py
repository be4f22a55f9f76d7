import argparse
import platform
import re
from importlib import import_module
from importlib.metadata import version
from pathlib import Path

import geodcore as gc

SECTIONS = (
    *("arrays", "planned", "levels", "heights", "zones", "compat", "calls", "notation"),
    *("resources", "embedded", "command", "lidar"),
    *("cliffs", "region", "geodesics", "projections", "shifts"),
)
PACKAGES = ("numpy", "pyerfa", "pyproj", "pymap3d", "transforms84", "rustmap3d", "utm")


def processor():
    info = Path("/proc/cpuinfo")
    found = info.exists() and re.search(r"model name\s*: (.*)", info.read_text())
    return found[1] if found else platform.processor()


parser = argparse.ArgumentParser(prog="python -m benchmarks")
parser.add_argument("sections", nargs="*", help=f"{', '.join(SECTIONS)}; or figures, for the docs")
sections = parser.parse_args().sections or SECTIONS
if unknown := set(sections) - {*SECTIONS, "figures"}:
    parser.error(f"no section {unknown.pop()!r}")
print(f"{processor()}, {gc.simd_level()}, Python {platform.python_version()}")
print(", ".join(f"{name} {version(name)}" for name in PACKAGES))
for section in sections:
    import_module(f"benchmarks.{section}").main()
