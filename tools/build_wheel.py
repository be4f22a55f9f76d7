"""`make wheel`: the sdist, a wheel from it, its repair, and a test of it in a clean environment."""

import shutil
import subprocess
import sys
import tempfile
import tomllib
import venv
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
LARGEST = 3_000_000  # bytes
NEEDED = {"py.typed", "capi.pxd", "include/geodcore.h", "_native/engine.pyi"}


def run(*command, folder):
    subprocess.run(command, cwd=folder, check=True)


def build(folder):
    run(sys.executable, "-m", "build", "--quiet", "--outdir", folder, ROOT, folder=folder)
    (wheel,) = folder.glob("*.whl")
    if sys.platform == "linux":
        run(sys.executable, "-m", "auditwheel", "repair", "--strip", wheel, folder=folder)
        (wheel,) = folder.glob("wheelhouse/*.whl")
    return wheel


def check(wheel, folder):
    with zipfile.ZipFile(wheel) as archive:
        missing = NEEDED - {name.removeprefix("geodcore/") for name in archive.namelist()}
    if missing:
        sys.exit(f"{wheel.name} lacks {', '.join(missing)}")
    if wheel.stat().st_size > LARGEST:
        sys.exit(f"{wheel.name} has {wheel.stat().st_size:,} bytes, more than {LARGEST:,}")
    venv.create(folder / "venv", with_pip=True)
    programs = folder / "venv" / "bin"
    # The same test as cibuildwheel gives the wheels of every platform.
    test = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["tool"]["cibuildwheel"]
    run(programs / "pip", "install", "--quiet", wheel, *test["test-requires"], folder=folder)
    run("cp", "-r", *test["test-sources"], folder, folder=ROOT)
    python, *arguments = test["test-command"].split()
    run(programs / python, *arguments, folder=folder)
    run(programs / "geodcore", "info", folder=folder)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        wheel = build(folder)
        check(wheel, folder)
        (ROOT / "dist").mkdir(exist_ok=True)
        for file in (*folder.glob("*.tar.gz"), wheel):
            shutil.copy(file, ROOT / "dist")
            print(f"dist/{file.name}: {file.stat().st_size / 1e6:.2f} MB")
