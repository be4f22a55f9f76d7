"""The command as a process: pipes, signals, full disks and terminals."""

import os
import signal
import subprocess
import sys
import time

import pytest

pytestmark = [pytest.mark.any_level, pytest.mark.skipif(os.name != "posix", reason="needs POSIX")]
HEADER, ROW = b"lat,lon,h\n", b"47.123456789,8.123456789,500.1234\n"
PIPES = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
# A background job, which the tests may be, ignores Ctrl-C and passes that on.
RESET = "import os, signal as s, sys; s.signal(2, s.SIG_DFL); os.execv(sys.argv[1], sys.argv[1:])"
IN_FOREGROUND = [sys.executable, "-c", RESET]


@pytest.fixture
def to_ecef(command):
    return [*command, "convert", "WGS84", "ECEF"]


def test_standard_input_to_standard_output(to_ecef):
    environment = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    run = subprocess.run(to_ecef, input="Ü 0 90 1".encode(), capture_output=True, env=environment)
    assert run.stdout.decode() == "Ü 0 90 1 0.0000 6378138.0000 0.0000\n"
    assert run.stderr.count(b"\n") == 1  # the columns, and no progress bar


def test_parquet_from_a_pipe(to_ecef, tmp_path):
    path = tmp_path / "points.parquet"
    pytest.importorskip("polars").DataFrame({"lat": [0], "lon": [0]}).write_parquet(path)
    run = subprocess.run(to_ecef, input=path.read_bytes(), capture_output=True)
    assert run.stdout == b"lat,lon,x,y,z\n0,0,6378137.0000,0.0000,0.0000\n"


def test_in_place_through_a_link_keeps_the_mode_and_the_bom(geodcore, command, tmp_path):
    path, link = tmp_path / "points.csv", tmp_path / "link.csv"
    path.write_text("lat,lon\n0,0\n", encoding="utf-8-sig")
    path.chmod(0o640)
    link.symlink_to(path)
    assert geodcore("convert", "WGS84", "ECEF", link, "-o", link).status == 0
    assert path.read_bytes().startswith(b"\xef\xbb\xbflat,lon,x,y,z\n")
    assert (link.is_symlink(), path.stat().st_mode & 0o777) == (True, 0o640)


@pytest.mark.parametrize("name", ["out.csv", "out.parquet"])
@pytest.mark.parametrize("sign", ["SIGINT", "SIGTERM"])
def test_a_signal_leaves_the_old_file(to_ecef, tmp_path, sign, name):
    path = tmp_path / name
    path.write_text("old")
    with subprocess.Popen([*IN_FOREGROUND, *to_ecef, "-o", path], **PIPES) as process:
        process.stdin.write(HEADER + ROW * 400_000)
        process.stdin.flush()
        while len(os.listdir(tmp_path)) == 1 and process.poll() is None:
            time.sleep(0.01)
        process.send_signal(getattr(signal, sign))
        assert process.wait(20) == 128 + getattr(signal, sign)
        assert process.stderr.read().count(b"\n") == 1
    assert (os.listdir(tmp_path), path.read_text()) == ([name], "old")


@pytest.mark.parametrize("name", ["points.csv", "points.parquet"])
def test_a_full_disk_leaves_the_input_whole(to_ecef, tmp_path, name):
    path = tmp_path / name
    content = HEADER + b"".join(b"47.%d,8,0\n" % i for i in range(50_000))
    path.write_bytes(content)
    limited = ["sh", "-c", 'ulimit -f 100; exec "$@"', "sh", *to_ecef, path, "-o", path]
    run = subprocess.run(limited, capture_output=True, text=True)
    assert run.returncode == 1
    assert f"{name} was not written" in run.stderr
    assert "File too large" in run.stderr
    assert (os.listdir(tmp_path), path.read_bytes()) == ([name], content)


@pytest.mark.parametrize("name", ["out.csv", "out.parquet"])
def test_a_late_refusal_leaves_the_old_file(convert, tmp_path, name):
    path = tmp_path / name
    path.write_text("old")
    outcome = convert(HEADER + ROW * 400_000 + b"\0", "-o", path, source="WGS84")
    assert (outcome.status, path.read_text()) == (2, "old")
    assert "line 400002" in outcome.err


def test_a_closed_pipe_ends_quietly(to_ecef, tmp_path):
    path = tmp_path / "points.csv"
    path.write_bytes(HEADER + ROW * 100_000)
    with subprocess.Popen([*to_ecef, path], **PIPES) as process:
        assert process.stdout.readline() == b"lat,lon,h,x,y,z\n"
        process.stdout.close()
        assert (process.wait(20), process.stderr.read().count(b"\n")) == (0, 1)


def test_paths_that_cannot_be_used(geodcore, convert, tmp_path):
    for outcome, message in [
        (geodcore("convert", "WGS84", "LV95", tmp_path / "absent"), "No such file"),
        (geodcore("convert", "WGS84", "LV95", tmp_path), "Is a directory"),
        (convert("E,N\n", "-o", tmp_path / "absent" / "out.csv"), "No such file"),
        (convert("E,N\n", "-o", tmp_path), "Is a directory"),
    ]:
        assert outcome.status == 2
        assert message in outcome.err


@pytest.mark.skipif(sys.platform != "linux", reason="reads a pseudo-terminal")
def test_a_long_run_shows_progress_on_a_terminal(to_ecef):
    import termios

    screen, terminal = os.openpty()
    termios.tcsetwinsize(terminal, (24, 80))
    options = {"stdin": subprocess.PIPE, "stdout": subprocess.DEVNULL, "stderr": terminal}
    with subprocess.Popen(to_ecef, **options) as process:
        process.stdin.write(HEADER + ROW * 400_000)
        time.sleep(0.7)
        process.communicate(ROW * 100_000)
    assert b"B/s" in os.read(screen, 10_000)
    os.close(screen), os.close(terminal)
