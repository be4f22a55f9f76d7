"""What holds for every table: other columns change nothing, and the spec repeats the run."""

import ast
import csv
import io
import re
from pathlib import Path

import pytest
from cli.tables import PROJECTED, RIGHT, last

import geodcore._cli

pytestmark = pytest.mark.any_level
TABLES = {(content, 4326): point for content, point in RIGHT.items()} | PROJECTED
HEADINGS = ["smoker", "class", "activo", "rainfall", "wind_dir", "speed_zone", "snow_unit", "größe"]
FILLINGS = [
    ["N", "S"],
    ["E", "W"],
    ["O"],
    ["TQ"],
    ["ft", "cm", "m"],
    ["gon"],
    ["1", "12", "30"],
    ["7.5"],
]
# A pair of parts, each directly after its coordinate, counts under any heading. So in these tables,
# a new column can complete such a pair, or part one.
PAIRS = re.compile(r"lat,lon,(wind|smoker|wind_dir) |lat,class,lon |lat,foo,")


@pytest.fixture
def tables():
    try:
        import pyproj  # noqa: F401
    except ImportError:
        return {key: point for key, point in TABLES.items() if key[1] != 29903}
    return TABLES


def cells_of(content):
    """Those of a table with a header and no ragged rows, or None."""
    separator = ";" if content.count(";") > 2 else ","
    rows = list(csv.reader(content.split(" / "), delimiter=separator))
    is_regular = len(rows) > 1 and len({*map(len, rows)}) == 1 and len(rows[0]) > 1
    return (rows, separator) if is_regular else None


def with_column(rows, separator, place, heading, filling):
    cells = [heading, *(filling[i % len(filling)] for i in range(len(rows) - 1))]
    if not re.search("[0-9]", "".join(rows[1])):  # a row of units
        cells[1] = ""
    text = io.StringIO()
    lines = ([*row[:place], cell, *row[place:]] for row, cell in zip(rows, cells, strict=True))
    csv.writer(text, delimiter=separator, lineterminator="\n").writerows(lines)
    return text.getvalue().rstrip("\n")


def test_an_unrelated_column_changes_no_result(read, tables, rng):
    tried = 0
    for (content, system), point in tables.items():
        if not (table := cells_of(content)) or PAIRS.match(content):
            continue
        place = rng.integers(len(table[0][0]) + 1)
        filling = rng.permutation(FILLINGS[rng.integers(len(FILLINGS))])
        wider = with_column(*table, place, rng.choice(HEADINGS), filling)
        outcome = read(wider, source=system, target=system)
        assert last(outcome, len(point)) == pytest.approx(point, rel=1e-11), wider
        assert ("no height" in outcome.err) == (len(point) == 2), wider
        tried += 1
    assert tried > 100


def test_the_spec_that_a_run_prints_repeats_it(read, tables, rng):
    """Half of the tables get one more column, which may well bear on the result."""
    headings, repeated = ["dir", "unit", "lat_hem", "h", "min", "zone", "square", ""], 0
    for content, system in tables:
        if (table := cells_of(content)) and rng.integers(2):
            place, filling = (
                rng.integers(len(table[0][0]) + 1),
                FILLINGS[rng.integers(len(FILLINGS))],
            )
            content = with_column(*table, place, rng.choice(headings), filling)
        first = read(content, source=system, target=system)
        if first.status == 2:
            continue
        spec = re.search(r"that is --columns (\S+)\n", first.err)
        second = read(content, "--columns", spec[1], source=system, target=system)
        assert (second[:2], spec[0] in second.err) == (first[:2], True), content
        repeated += 1
    assert repeated > 120


@pytest.mark.parametrize(
    ("package", "others"),
    [("files", {"columns"}), ("columns", {"files"}), ("notation", {"columns", "files"})],
)
def test_files_and_columns_do_not_import_each_other(package, others):
    paths = list((Path(geodcore._cli.__file__).parent / package).rglob("*.py"))
    assert paths
    for path in paths:
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                names = [getattr(node, "module", None) or "", *(name.name for name in node.names)]
                assert not others & set(".".join(names).split(".")), path
