"""The command as a process on Windows, whose files, pipes and code pages have their own rules."""

import os
import stat
import subprocess

import pytest

pytestmark = [pytest.mark.any_level, pytest.mark.skipif(os.name != "nt", reason="needs Windows")]
POINTS = "name,lat,lon\r\n東京\x1a,0,90\r\n".encode()
CONVERTED = "name,lat,lon,x,y,z\r\n東京\x1a,0,90,0.0000,6378137.0000,0.0000\r\n".encode()


@pytest.fixture
def run(command):
    def run(*words, feed=b"", code_page="cp1252"):
        environment = os.environ | {"PYTHONUTF8": "0", "PYTHONIOENCODING": code_page}
        return subprocess.run([*command, *words], input=feed, capture_output=True, env=environment)

    return run


@pytest.fixture
def path(tmp_path):
    path = tmp_path / "Zürich 東.csv"
    path.write_bytes(POINTS)
    return path


def test_pipes_carry_bytes_unchanged(run):
    assert run("convert", "WGS84", "ECEF", feed=POINTS).stdout == CONVERTED


@pytest.mark.parametrize("code_page", ["cp437", "cp1252", "cp932"])
def test_a_code_page_that_lacks_a_sign_stops_nothing(run, path, code_page):
    converted = run("convert", "WGS84", "ECEF", path, code_page=code_page)
    assert (converted.returncode, converted.stdout) == (0, CONVERTED)
    assert b"rich" in converted.stderr
    point = run(
        "point", "WGS84", "WGS84", "46°30′N", "7", "--angles-out", "dms", code_page=code_page
    )
    assert point.stdout.decode(code_page).startswith("46°30")


def test_a_file_is_replaced_in_place(run, path):
    assert run("convert", "WGS84", "ECEF", path, "-o", path).returncode == 0
    assert (os.listdir(path.parent), path.read_bytes()) == ([path.name], CONVERTED)


@pytest.mark.parametrize("name", [b"usual", b"binary"])
def test_parquet_is_replaced_in_place(run, tmp_path, name):
    pl, path = pytest.importorskip("polars"), tmp_path / "points.parquet"
    pytest.importorskip("pyarrow")
    names = [name if name == b"binary" else name.decode()]
    pl.DataFrame({"name": names, "lat": [0], "lon": [90]}).write_parquet(path)
    outcome = run("convert", "WGS84", "ECEF", path, "-o", path)
    assert outcome.returncode == 0, outcome.stderr
    assert pl.read_parquet(path).row(0) == (*names, 0, 90, 0, 6378137, 0)


def test_a_file_that_another_program_has_open_stays_whole(run, path):
    with open(path):
        outcome = run("convert", "WGS84", "ECEF", path, "-o", path)
    assert outcome.returncode == 1
    assert b"open in another program" in outcome.stderr
    assert (os.listdir(path.parent), path.read_bytes()) == ([path.name], POINTS)


def test_outputs_that_are_no_ordinary_files(run, path):
    assert run("convert", "WGS84", "ECEF", path, "-o", "NUL").returncode == 0
    assert run("convert", "WGS84", "ECEF", path, "-o", f"{path.parent}/new/").returncode == 2
    path.chmod(stat.S_IREAD)
    assert run("convert", "WGS84", "ECEF", path, "-o", path).returncode == 2
    assert (os.listdir(path.parent), path.read_bytes()) == ([path.name], POINTS)


def test_a_closed_pipe_ends_quietly(command, path):
    path.write_bytes(b"lat,lon\n" + b"47.123456789,8.123456789\n" * 100_000)
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen([*command, "convert", "WGS84", "ECEF", path], **pipes) as process:
        assert process.stdout.readline() == b"lat,lon,x,y,z\n"
        process.stdout.close()
        assert (process.wait(120), process.stderr.read().count(b"\n")) == (0, 1)
