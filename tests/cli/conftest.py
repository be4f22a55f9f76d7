import csv
import io
import sys
from typing import NamedTuple

import pytest

from geodcore._cli import main


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    def rows(self, separator=","):
        return list(csv.reader(io.StringIO(self.out, newline=""), delimiter=separator))


@pytest.fixture
def geodcore(capsysbinary):
    """Runs the command in this process."""

    def run(*words):
        try:
            status = main(list(map(str, words)))
        except SystemExit as stop:
            status = stop.code
        out, err = capsysbinary.readouterr()
        return Outcome(status, out.decode(), err.decode())

    return run


@pytest.fixture
def convert(geodcore, tmp_path):
    """Converts a file with the given content."""
    pytest.importorskip("polars")

    def run(content, *options, source="LV95", target="ETRS89"):
        path = tmp_path / "points.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return geodcore("convert", source, target, *options, path)

    return run


@pytest.fixture
def read(convert):
    """Lines are parted by a slash between spaces."""

    def run(content, *options, source="WGS84", target="WGS84"):
        return convert(content.replace(" / ", "\n") + "\n", *options, source=source, target=target)

    return run


@pytest.fixture
def command():
    """The start of a command line for a real process."""
    pytest.importorskip("polars")
    return [sys.executable, "-P", "-m", "geodcore"]
