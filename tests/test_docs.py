"""The examples in the README, the docs and the docstrings run, and the links lead somewhere."""

import doctest
import re
import runpy
import shlex
import subprocess
import sys
from inspect import getdoc
from pathlib import Path

import pytest
from public import members

import geodcore as gc

pytestmark = pytest.mark.any_level
ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted(ROOT.glob("docs/**/*.md"))]
NEEDS = {"input.md": "pandas", "embedding.md": "numba"}
NEEDS |= dict.fromkeys(("pyproj.md", "geodesics.md"), "geopandas")
NEEDS |= dict.fromkeys(("README.md", "transformer.md", "routes.md", "heights.md"), "pyproj")
LOOSELY = doctest.NORMALIZE_WHITESPACE | doctest.ELLIPSIS
EXAMPLES = {name: doc for name, item in members().items() if ">>>" in (doc := getdoc(item) or "")}


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.M | re.S)


def links(page):
    return re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8"))


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8").lower(), re.M)
    return {re.sub(r"[^\w -]", "", heading).replace(" ", "-") for heading in headings}


def each_page(having):
    pages = list(filter(having, PAGES))
    names = [page.relative_to(ROOT).as_posix().removeprefix("docs/") for page in pages]
    return pytest.mark.parametrize("page", pages, ids=names)


def failures(text, request):
    """How many of the examples in a text fail."""
    if "/usr/share/proj" in text:
        text = text.replace("/usr/share/proj", request.getfixturevalue("grid_dir").as_posix())
    test = doctest.DocTestParser().get_doctest(text, dict(vars(gc)), "example", None, 0)
    return doctest.DocTestRunner(optionflags=LOOSELY).run(test).failed


@each_page(lambda page: blocks(page, "pycon"))
def test_python_examples(page, request, monkeypatch):
    monkeypatch.chdir(ROOT)
    text = "\n".join(blocks(page, "pycon"))
    pytest.importorskip(NEEDS.get(page.name, "numpy"))
    assert failures(text, request) == 0


@each_page(lambda page: blocks(page, "console"))
def test_console_examples(page):
    pytest.importorskip("polars")
    for example in re.split(r"^\$ ", "".join(blocks(page, "console")), flags=re.M)[1:]:
        line, _, expected = example.partition("\n")
        command = [sys.executable, "-P", "-m", *shlex.split(line)]
        printed = subprocess.check_output(command, cwd=ROOT, encoding="utf-8")
        assert doctest.OutputChecker().check_output(expected, printed, doctest.ELLIPSIS), printed


@each_page(links)
def test_links(page):
    for path, anchor in links(page):
        target = page.parent / path if path else page
        assert target.is_file()
        assert not anchor or anchor in anchors(target)


def test_every_page_is_in_the_readme_and_in_the_menu_of_the_site():
    pages = {page.relative_to(ROOT / "docs").as_posix() for page in ROOT.glob("docs/**/*.md")}
    menu = re.findall(r'"([\w/-]+\.md)"', (ROOT / "zensical.toml").read_text(encoding="utf-8"))
    in_readme = {path.removeprefix("docs/") for path, _ in links(ROOT / "README.md")}
    assert pages <= set(menu)
    assert {page for page in pages if not page.startswith("reference/")} <= in_readme


@pytest.mark.parametrize("name", EXAMPLES)
def test_docstrings(name, request):
    if "import shapely" in EXAMPLES[name]:
        pytest.importorskip("geopandas")
    assert failures(EXAMPLES[name], request) == 0


def test_the_docstrings_of_the_stand_ins_for_pyproj():
    standins = pytest.importorskip("geodcore.compat.pyproj", exc_type=ImportError)
    results = doctest.testmod(standins, optionflags=LOOSELY)
    assert results.attempted > 0
    assert results.failed == 0


def test_the_demo(capsys):
    pytest.importorskip("pyproj")
    runpy.run_path(ROOT / "examples" / "demo.py", run_name="__main__")
    out = capsys.readouterr().out
    assert "41.25339999233" in out
    assert "984250.000, 194305.339" in out
    assert float(re.search(r"([\d.]+) nm", out)[1]) <= 5


def test_the_polynomials_are_those_of_their_script():
    script = [sys.executable, ROOT / "tools" / "fit_polynomials.py"]
    assert (
        subprocess.check_output(script, text=True)
        == (ROOT / "src/maths/polynomials.pxd").read_text()
    )
