"""Tabs, gzip and Excel, the names of files, and what reaches the terminal."""

import datetime
import errno
import gzip
import os
import sys
import zipfile

import pytest

pytestmark = pytest.mark.any_level
POINTS = "name,E,N\nA,2600000.5,1200000\n"
CONVERTED = "name,E,N,easting,northing\nA,2600000.5,1200000,2600000.5000,1200000.0000\n"
HEADER, RESULTS = ("name", "E", "N"), ("easting", "northing")


@pytest.fixture
def same(convert, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda content, *options: convert(content, *options, source="LV95", target="LV95")


@pytest.fixture
def openpyxl():
    pytest.importorskip("xlsxwriter")
    return pytest.importorskip("openpyxl")


@pytest.fixture
def workbook(openpyxl, tmp_path):
    """The bytes of a workbook with these sheets."""

    def make(**sheets):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
        book.save(tmp_path / "made.xlsx")
        return (tmp_path / "made.xlsx").read_bytes()

    return make


@pytest.mark.parametrize(
    "content",
    [
        'id,E,N,note\n1,2600000,1200000,"a, b"\n',
        "id;E;N;note\n1;2600000;1200000;a, b\n",
        "id  E  N  note\n1  2600000  1200000  a, b\n",
    ],
)
def test_tsv_has_tabs(same, tmp_path, content):
    assert same(content, "-o", "out.TSV", "--decimals", 0).status == 0
    assert (tmp_path / "out.TSV").read_text() == (
        "id\tE\tN\tnote\teasting\tnorthing\n1\t2600000\t1200000\ta, b\t2600000\t1200000\n"
    )


@pytest.mark.parametrize("name", ["x.xls", "x.gpkg", "x.csv.bz2", "x.parquet.gz", "x.las"])
def test_text_is_never_written_under_another_format_s_name(same, name):
    assert same(POINTS, "-o", name).status == 2
    assert not os.path.exists(name)


def test_gzip_in_and_out(same, tmp_path):
    members = gzip.compress(POINTS[:15].encode()) + gzip.compress(POINTS[15:].encode())
    assert same(members).out == CONVERTED
    for name, separator in (("out.csv.gz", ","), ("out.tsv.gz", "\t")):
        assert same(POINTS, "-o", name).status == 0
        assert gzip.decompress((tmp_path / name).read_bytes()).decode() == (
            CONVERTED.replace(",", separator)
        )


def test_a_damaged_or_swollen_archive_is_refused(same, tmp_path, monkeypatch):
    monkeypatch.setattr("geodcore._cli.files.packing._FREE", 2_000_000)
    packed = gzip.compress(POINTS.encode())
    (tmp_path / "out.csv").write_text("old")
    for content, message in [
        (packed[:-9], "cut short"),
        (packed[:-8] + bytes(8), "CRC"),
        (gzip.compress(POINTS.encode() * 100_000), "2 MB and 100 times its size"),
    ]:
        outcome = same(content, "-o", "out.csv")
        assert (outcome.status, (tmp_path / "out.csv").read_text()) == (2, "old")
        assert message in outcome.err


def test_a_sheet_has_the_habits_of_text(same, workbook):
    rows = [["Survey", 2024], [], HEADER, [None, "[m]", "[m]"], ["007", 2600000.5, "1'200'000"]]
    outcome = same(workbook(Notes=[["by GNSS"]], Points=[*rows, ["# end"]]))
    assert outcome.out.splitlines()[2:] == [
        "name,E,N,easting,northing",
        ",[m],[m],m,m",
        "007,2600000.5,1'200'000,2600000.5000,1200000.0000",
        "# end",
    ]
    assert "only the sheet 'Points' is read, and not 'Notes'" in outcome.err


def test_a_hemisphere_in_a_number_format_counts(convert, openpyxl, tmp_path):
    book = openpyxl.Workbook()
    for row in (["lat", "lon"], [33.5, 70.25]):
        book.active.append(row)
    book.active["A2"].number_format, book.active["B2"].number_format = '0.0"°S"', r"0.00\ \W"
    book.save(tmp_path / "made.xlsx")
    outcome = convert((tmp_path / "made.xlsx").read_bytes(), source="WGS84", target="WGS84")
    assert list(map(float, outcome.rows()[1][2:])) == [-33.5, -70.25]


def test_the_sheet_can_be_chosen(same, workbook):
    book = workbook(Old=[HEADER, ["B", 2600001, 1200001]], New=[HEADER, ["A", 2600000.5, 1200000]])
    assert [same(book, "--sheet", name).out for name in ("new", 2)] == [CONVERTED] * 2
    assert "its sheets are 'Old', 'New'" in same(book, "--sheet", "Nope").err
    assert "no workbook" in same(POINTS, "--sheet", "New").err


def test_text_stays_text_in_a_workbook(same, openpyxl):
    names = ["=1+1", "+41 31", "@x", "{=A1}", "007", "1E5", "1.10", "http://example.org", "_x0041_"]
    names += ["<r><t>x</t></r>", "TRUE", "#N/A"]
    content = "name,E,N\n" + "".join(f"{name},2600000.5,1200000\n" for name in names)
    assert same(content, "-o", "out.xlsx", "--decimals", 3).status == 0
    sheet = openpyxl.load_workbook("out.xlsx").active
    assert {cell.data_type for cell in sheet["A"]} == {"s"}
    assert [row[1:] for row in sheet.values][1:] == [(2600000.5, 1200000) * 2] * len(names)
    with open("out.xlsx", "rb") as file:
        assert [row[0] for row in same(file.read(), "--columns", "E,N").rows()[1:]] == names


def test_text_that_would_run_as_a_formula_is_warned_of(same, tmp_path):
    pytest.importorskip("xlsxwriter")
    pytest.importorskip("openpyxl")
    names = ["-", "-12.5", "-7°26'", "=1+1", "@SUM(A1)", "+cmd", "-A1"]
    content = "name,E,N\n" + "".join(f"{name},2600000.5,1200000\n" for name in names)
    assert "formula" not in same(content, "-o", "out.xlsx").err
    book = (tmp_path / "out.xlsx").read_bytes()
    outcome = same(book, "--columns", "E,N")
    assert [row[0] for row in outcome.rows()[1:]] == names
    assert (
        "4 cells that a spreadsheet would run as a formula, such as '=1+1' in row 5" in outcome.err
    )
    assert "formula" not in same(book, "-o", "again.xlsx").err


def test_a_workbook_keeps_its_types(same, workbook, openpyxl):
    header = (*HEADER, "day", "ok")
    row = ("007", 2600000.123456789, 1200000, datetime.datetime(2024, 5, 12), True)
    book = workbook(Points=[["Survey"], header, row])
    assert same(book, "-o", "out.xlsx").status == 0
    values = list(openpyxl.load_workbook("out.xlsx")["Points"].values)
    assert (values[0][0], values[1], values[2][:5]) == ("Survey", header + RESULTS, row)
    assert values[2][5:] == pytest.approx(row[1:3], abs=1e-7, rel=0)
    assert same(book, "-o", "out.parquet").status == 0
    assert pytest.importorskip("polars").read_parquet("out.parquet").row(0)[:5] == row


def test_a_workbook_is_not_replaced_by_one_of_its_sheets(geodcore, workbook, tmp_path):
    path = tmp_path / "made.xlsx"
    book = workbook(Points=[HEADER, ["A", 2600000, 1200000]], Notes=[["by GNSS"]])
    assert "would lose" in geodcore("convert", "LV95", "WGS84", path, "-o", path).err
    assert path.read_bytes() == book


def test_a_formula_that_was_never_computed_is_a_bad_cell(same, workbook):
    outcome = same(workbook(Points=[HEADER, ["A", 2600000, 1200000], ["B", "=B2+1", 1200000]]))
    assert outcome.status == 1
    assert "row 3: easting" in outcome.err


def test_the_limits_of_a_workbook(same, workbook, tmp_path, monkeypatch):
    book = workbook(Points=[HEADER, ["A", 2600000, 1200000]])
    assert "not a sound workbook" in same(book[:-30]).err
    assert "32,767" in same(POINTS.replace("A", "A" * 40_000), "-o", "out.xlsx").err
    monkeypatch.setattr("geodcore._cli.files.excel.writing.MOST_ROWS", 1)
    assert "limited to 1 rows" in same(POINTS, "-o", "out.xlsx").err
    assert not os.path.exists("out.xlsx")
    monkeypatch.setattr("geodcore._cli.files.packing._FREE", 2_000_000)
    with zipfile.ZipFile(tmp_path / "made.xlsx", "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", bytes(3_000_000))
    assert "over the limit" in same((tmp_path / "made.xlsx").read_bytes()).err


def test_a_missing_extra_is_named(same, monkeypatch):
    monkeypatch.setitem(sys.modules, "xlsxwriter", None)
    outcome = same(POINTS, "-o", "out.xlsx")
    assert outcome.status == 2
    assert "pip install '.[excel]'" in outcome.err


@pytest.mark.skipif(os.name != "posix", reason="Windows allows no such names")
def test_control_characters_never_reach_the_terminal(geodcore, same, tmp_path):
    name = "a\x1b[2J\r\x9b\u202e.csv"
    (tmp_path / name).write_text(POINTS + "B,\x1b" + "9" * 5000 + ",1\n")
    for words in ([name], [name + "x"], [name, "-o", f"{name}/x.csv"]):
        said = geodcore("convert", "LV95", "LV95", *words).err
        assert r"a\x1b[2J\r\x9b\u202e.csv" in said
        assert all(line.isprintable() and len(line) < 200 for line in said.split("\n"))


@pytest.mark.parametrize(("platform", "status"), [("win32", 0), ("linux", 1)])
def test_windows_reports_a_closed_pipe_as_an_invalid_argument(same, monkeypatch, platform, status):
    def closed(*_):
        monkeypatch.setattr(sys, "platform", platform)
        raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr("geodcore._cli.files.output.write_text", closed)
    assert same(POINTS).status == status
