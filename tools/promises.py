"""Runs the tests of each release against today's build, as far as they use only public names.

A test may fail only if tests/corrected.txt lists it, for a result that was wrong or a message that
has changed. A warning that is new breaks no program, so warnings are not errors here.
"""

import argparse
import ast
import io
import re
import subprocess
import sys
import tarfile
import tempfile
from fnmatch import fnmatchcase
from pathlib import Path

ROOT = Path(__file__).parents[1]
RELEASES = {"0.1.0": "84453db", "0.2.0": "78585c2"}
_BESIDE_TESTS = ("tests", "docs", "examples", "tools", "src", "README.md", "CONTRIBUTING.md")
_COMMAND = ("geodcore._cli", "main")  # the entry point of `geodcore`
_OF_TUPLES = ("_replace", "_fields", "_asdict")


def private_imports(statement):
    """The names that a statement takes from geodcore's private modules."""
    if not (
        isinstance(statement, ast.ImportFrom) and (statement.module or "").startswith("geodcore")
    ):
        return set()
    return {
        alias.asname or alias.name
        for alias in statement.names
        if "._" in f"{statement.module}.{alias.name}".replace(".__", "")
        and (statement.module, alias.name) != _COMMAND
    }


def is_private(statement, names):
    """Whether it uses a private attribute or module, or one of these names."""
    for node in ast.walk(statement):
        match node:
            case ast.Attribute(attr=attr) if re.match("_[a-zA-Z]", attr) and attr not in _OF_TUPLES:
                return True
            case ast.Name(id=name) | ast.arg(arg=name) if name in names:
                return True
            case ast.Constant(value=str(text)) if re.search(r"geodcore\._[a-z]", text):
                return True
            case ast.ImportFrom() if private_imports(node):
                return True
    return False


def defined_by(statement):
    if isinstance(statement, ast.FunctionDef | ast.ClassDef):
        return {statement.name}
    stored = (node for node in ast.walk(statement) if isinstance(node, ast.Name))
    return private_imports(statement) | {n.id for n in stored if isinstance(n.ctx, ast.Store)}


def keep_public(path):
    """Rewrite a file of tests without whatever depends on something private."""
    module, names = ast.parse(path.read_text(encoding="utf-8")), set()
    while private := [statement for statement in module.body if is_private(statement, names)]:
        module.body = [statement for statement in module.body if statement not in private]
        names = names.union(*map(defined_by, private))
    path.write_text(ast.unparse(module), encoding="utf-8")


def failures(commit, arguments):
    """The tests of a release that fail today, and pytest's last line."""
    archive = subprocess.check_output(["git", "archive", commit], cwd=ROOT)
    with tempfile.TemporaryDirectory() as folder, tarfile.open(fileobj=io.BytesIO(archive)) as tar:
        wanted = [m for m in tar if m.name.startswith((*_BESIDE_TESTS, "pyproject.toml"))]
        tar.extractall(folder, wanted, filter="data")
        for path in Path(folder).glob("tests/**/test_*.py"):
            keep_public(path)
        options = ["-q", "-rfE", "--tb=line", "-o", "filterwarnings=ignore", *arguments]
        options += ["--deselect", "tests/test_docs.py::test_links"]  # which asks nothing of a build
        command = [sys.executable, "-P", "-m", "pytest", *options]
        output = subprocess.run(command, cwd=folder, capture_output=True, text=True).stdout
    failed = re.findall(r"^(?:FAILED|ERROR) (\S+?(?:\[.*?\])?)(?: - .*)?$", output, re.M)
    return failed, output.splitlines()[-1]


def corrected(version):
    lines = (ROOT / "tests" / "corrected.txt").read_text(encoding="utf-8").splitlines()
    entries = (line.split(maxsplit=1) for line in lines if line and not line.startswith("#"))
    return [test.replace("[", "[[]") for release, test in entries if release == version]


def main():
    parser = argparse.ArgumentParser(description=__doc__, epilog="Other arguments go to pytest.")
    parser.add_argument("--release", choices=RELEASES)
    options, arguments = parser.parse_known_args()
    faults = 0
    for version in [options.release] if options.release else RELEASES:
        (failed, summary), allowed = failures(RELEASES[version], arguments), corrected(version)
        broken = [test for test in failed if not any(fnmatchcase(test, each) for each in allowed)]
        print(f"{version}: {summary}; {len(failed) - len(broken)} of the failures are listed")
        for test in broken:
            print(f"    broken: {test}")
        faults += len(broken) if " passed" in summary else 1
    return faults


if __name__ == "__main__":
    sys.exit(main() > 0)
