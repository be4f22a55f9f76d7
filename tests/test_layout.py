"""Imports run one way, as docs/architecture.md says."""

import ast
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

import geodcore as gc

pytestmark = pytest.mark.any_level
PACKAGE = Path(gc.__file__).parent
LAYERS = ("_native", "_core", "_ellipsoid", "_operations", "_proj", "_systems")


def name_of(path):
    return ".".join(path.relative_to(PACKAGE).with_suffix("").parts).removesuffix(".__init__")


MODULES = {name_of(path): path for path in PACKAGE.rglob("*.py")}


def imported_by(name):
    """The package's modules that one of them imports, at its top or inside a function."""
    path, found = MODULES[name], set()
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.level:
            base = [*path.parents[node.level - 1].relative_to(PACKAGE).parts]
            base += node.module.split(".") if node.module else []
            for alias in node.names:
                inner = ".".join([*base, alias.name])
                found.add(inner if inner in MODULES else ".".join(base))
    return found


@pytest.mark.parametrize("layer", LAYERS)
def test_no_import_runs_upward(layer):
    allowed = LAYERS[: LAYERS.index(layer) + 1]
    for name in (name for name in MODULES if name.startswith(layer)):
        assert [other for other in imported_by(name) if not other.startswith(allowed)] == [], name


@pytest.mark.parametrize("package", ["_systems", "_proj"])
def test_there_is_no_cycle(package):
    graph = {name: imported_by(name) for name in MODULES if name.startswith(f"{package}.")}
    assert set(TopologicalSorter(graph).static_order()) >= set(graph) != set()
