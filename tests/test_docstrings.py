"""Every public name explains itself, in the reference, in help() and in an editor.

test_docs.py runs the examples of the names in public.py, and the last tests here run the others.
"""

import ast
import doctest
import inspect
import pydoc
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from public import members

import geodcore as gc

pytestmark = pytest.mark.any_level
# An attribute is a plain value, which its class describes. All else has a docstring.
DOCUMENTED = {
    name: item
    for name, item in members().items()
    if callable(item) or inspect.ismodule(item) or hasattr(item, "__get__")
}
ATTRIBUTES = [
    name
    for name in members()
    if name not in DOCUMENTED and inspect.isclass(members().get(name.rpartition(".")[0]))
]
# What pymap3d's arguments mean is for pymap3d to say.
CALLABLES = {
    name: item
    for name, item in DOCUMENTED.items()
    if callable(item)
    and ".compat." not in name
    and not (inspect.isclass(item) and issubclass(item, Exception))
}
SHORTCUTS = {
    "geodetic_to_ecef": gc.geodetic_to_ecef,
    "ecef_to_geodetic": gc.ecef_to_geodetic,
    "geodesic.distance": gc.geodesic.distance,
    "geodesic.inverse": gc.geodesic.inverse,
    "geodesic.direct": gc.geodesic.direct,
    "Transformer.forward": gc.Transformer.forward,
    "Transformer.inverse": gc.Transformer.inverse,
    "Pipeline.forward": gc.Pipeline.forward,
    "Pipeline.inverse": gc.Pipeline.inverse,
}


def section(item, heading):
    """The indented lines under a heading of the item's own docstring."""
    doc = inspect.cleandoc(item.__doc__ or "")
    found = re.search(rf"^{heading}:\n((?:    .*\n|\n)+)", doc + "\n", re.M)
    return found[1] if found else ""


def entries(item, heading):
    """The names that a section describes. One entry may describe several."""
    heads = re.findall(r"^    ([*\w, ]+): \S", section(item, heading), re.M)
    return [name.lstrip("*") for head in heads for name in head.split(", ")]


def squeezed(text):
    """Without the spaces and bars with which help() lays it out."""
    return re.sub(r"[\s|]", "", text)


def help_of(item):
    return pydoc.render_doc(item, renderer=pydoc.plaintext)


def arguments(item):
    return [name for name in inspect.signature(item).parameters if name != "self"]


@pytest.mark.parametrize("name", DOCUMENTED)
def test_each_name_has_an_example_that_shows_a_result(name):
    lines = section(DOCUMENTED[name], "Examples").split("\n")
    lines = [line.strip() for line in lines if line.strip()]
    assert lines[0].startswith(">>> ")
    assert not lines[-1].startswith((">>>", "..."))


@pytest.mark.parametrize("name", CALLABLES)
def test_each_argument_is_described_once_and_so_is_the_result(name):
    item = CALLABLES[name]
    assert sorted(entries(item, "Args")) == sorted(arguments(item))
    assert inspect.isclass(item) or section(item, "Returns")


@pytest.mark.parametrize("name", ATTRIBUTES)
def test_each_attribute_is_described_by_its_class(name):
    owner, _, attribute = name.rpartition(".")
    assert attribute in entries(members()[owner], "Attributes")


@pytest.mark.parametrize("name", SHORTCUTS)
def test_help_shows_a_shortcut_as_the_function_that_it_stands_for(name):
    compiled = SHORTCUTS[name]
    function = compiled.__wrapped__
    assert not inspect.isfunction(compiled)
    assert inspect.signature(compiled) == inspect.signature(function)
    shown = squeezed(help_of(compiled))
    assert f"{function.__name__}({next(iter(inspect.signature(function).parameters))}" in shown
    assert "workers:int=1" in shown
    assert squeezed(function.__doc__) in shown


def test_help_shows_a_shortcut_as_a_method():
    bound = gc.Transformer("WGS84", "LV95").forward
    assert list(inspect.signature(bound).parameters) == ["a", "b", "c", "epoch", "out", "workers"]
    for item in (bound, gc.Transformer):
        shown = squeezed(help_of(item))
        assert re.search(r"forward\((self,)?a:", shown)
        assert squeezed(bound.__doc__) in shown


@pytest.mark.parametrize(
    ("module", "name"), [(gc, "geodetic_to_ecef"), (gc.geodesic, "inverse")], ids=["gc", "geodesic"]
)
def test_help_lists_a_shortcut_among_the_functions_of_its_module(module, name):
    functions = re.search(r"^FUNCTIONS\n(.*?)^\S", help_of(module), re.M | re.S)[1]
    assert f"\n    {name}(" in f"\n{functions}"


def test_a_type_checker_sees_through_the_shortcuts(tmp_path):
    pytest.importorskip("mypy")
    binaries = shutil.ignore_patterns("*.so", "*.pyd", "*.bin", "__pycache__")
    shutil.copytree(Path(gc.__file__).parent, tmp_path / "geodcore", ignore=binaries)
    program = "import geodcore as gc\n" + "".join(f"reveal_type(gc.{n})\n" for n in SHORTCUTS)
    # Reading NumPy's own stubs would take several times as long, and shows nothing more.
    options = ["--no-site-packages", "--ignore-missing-imports", "--follow-imports=silent"]
    command = [sys.executable, "-m", "mypy", *options, "-c", program]
    report = subprocess.check_output(command, cwd=tmp_path, text=True)
    types = re.findall(r'Revealed type is "def \((.*)\) ->', report)
    seen = [re.findall(r"(\w+): ", parameters) for parameters in types]
    assert seen == [list(inspect.signature(item).parameters) for item in SHORTCUTS.values()]


def run_example(text):
    test = doctest.DocTestParser().get_doctest(text, {}, "example", None, 0)
    results = doctest.DocTestRunner().run(test)
    assert results.attempted
    assert not results.failed


def run_examples(path, count):
    """From the source, where the docstring under an assignment is to be found too."""
    tree = ast.parse(Path(path).read_text(encoding="utf-8"))
    statements = [node.value for node in ast.walk(tree) if isinstance(node, ast.Expr)]
    texts = [node.value for node in statements if isinstance(node, ast.Constant)]
    examples = [text for text in texts if "Examples:" in text]
    assert len(examples) >= count
    for text in examples:
        run_example(text)


@pytest.mark.parametrize(("file", "count"), [("_ellipsoid.py", 6), ("_embedding.py", 3)])
def test_the_examples_of_the_constants_and_of_calling_an_operation(file, count):
    run_examples(Path(gc.__file__).with_name(file), count)


@pytest.mark.parametrize(
    ("file", "count"),
    [
        ("_pyproj/factors.py", 1),
        ("_pyproj/geod.py", 3),
        ("_pyproj/transformer.py", 2),
    ],
)
def test_the_examples_of_the_stand_in_for_pyproj(file, count):
    pytest.importorskip("pyproj")
    run_examples(Path(gc.__file__).parent / "compat" / file, count)


def test_the_compiled_methods_of_the_stand_in_for_pyproj():
    pytest.importorskip("pyproj")
    from geodcore.compat.pyproj import Geod, Transformer

    for method in Transformer.transform, Geod.inv, Geod.fwd:
        assert entries(method, "Args") == arguments(method)
        run_example(method.__doc__)
