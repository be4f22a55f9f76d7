"""The command's arguments."""

import argparse
import re
from collections.abc import Sequence
from functools import cache

from .. import __version__
from .._core.units import UNITS
from .._operations.ecef.geocentric import METHODS
from .._operations.shifts.helmert import CONVENTIONS

_SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "\\t": "\t", "space": " "}
_MARKS = {"point": ".", "comma": ",", ".": ".", ",": ","}
_EXAMPLES = """\
examples:
  geodcore point WGS84 LV95 "46°57'03.9\\"N" 7.43863 550
  geodcore convert EPSG:4978 EPSG:4979 stations.csv -o out.csv
  geodcore fit old.csv new.csv
  geodcore systems swiss
  geodcore info WGS84 LV95

Order is latitude, longitude, height; easting, northing, height; or x, y, z.
Heights are above the ellipsoid; for sea level, give --source-geoid or --target-geoid."""
_COLUMNS = """\
In --columns, + joins the parts of a coordinate, and words follow after colons:
  lat_d+lat_m+lat_s+ns,lon_d+lon_m+lon_s+ew   degrees, minutes, seconds, hemisphere
  lat:S,lon:W   lat,lon:negate   lat,lon:O=W  a hemisphere for all rows; the letter O
  lat:nmea,lon:nmea,h:ft   2:x1e-7,3:x1e-7    a notation, a unit or a factor
  coords:lonlat,h                             a whole position in one cell
  E+zone:S=band,N   E+zone:S,N                UTM zones; the letter S; a hemisphere
  E+square,N+square   gridref                 a British or Irish grid reference
  lat:labelled,lon:labelled                   unknown words beside the numbers
  lat:only,lon:only                           no other column bears on them
Each run shows the --columns that it used on standard error."""


def parse(argv: Sequence[str]) -> argparse.Namespace:
    parser, commands = _parsers()
    # To argparse, -1e6 and -7°26' are options. With a space in front they are not.
    argv = [f" {word}" if re.match(r"-[0-9.,]", word) else word for word in argv]
    if argv and argv[0] in commands:
        return commands[argv[0]].parse_intermixed_args(argv[1:])
    return parser.parse_args(argv or ["--help"])


@cache
def _parsers() -> tuple[argparse.ArgumentParser, dict[str, argparse.ArgumentParser]]:
    parser = argparse.ArgumentParser(
        prog="geodcore",
        description="Convert geodetic coordinates.",
        epilog=_EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"geodcore {__version__}")
    subparsers = parser.add_subparsers(required=True, metavar="COMMAND")
    commands = {}
    for name, purpose, add_arguments in (
        ("point", "convert one point", _point),
        (
            "convert",
            "convert a table (CSV, text, Excel, Parquet) or a point cloud (LAS, LAZ)",
            _convert,
        ),
        ("fit", "estimate Helmert parameters from common points", _fit),
        ("systems", "search the coordinate systems", _systems),
        ("info", "show the version, or the steps between two systems", _info),
    ):
        # An abbreviation that works today would break when an option is added.
        command = subparsers.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)
        command.set_defaults(command=name)
        add_arguments(command)
        commands[name] = command
    return parser, commands


def _point(parser: argparse.ArgumentParser) -> None:
    _add_route(parser)
    parser.add_argument("a", metavar="A", help="latitude, easting or x; or an MGRS reference")
    parser.add_argument("b", metavar="B", help="longitude, northing or y").required = False
    parser.add_argument("c", metavar="C", nargs="?", help="height or z")
    parser.add_argument("rest", metavar="ZONE", nargs="*", default=[], help="for the source UTM")
    parser.add_argument(
        "--epoch", metavar="YEAR", help="a decimal year or a date, for ITRF and ETRF"
    )
    _add_numbers(parser)
    _add_results(parser)


def _convert(parser: argparse.ArgumentParser) -> None:
    _add_route(parser, more=", or auto for a point cloud's own")
    parser.epilog, parser.formatter_class = _COLUMNS, argparse.RawDescriptionHelpFormatter
    add = parser.add_argument
    add("file", metavar="FILE", nargs="?", default="-", help="default: standard input")
    add("-o", "--output", metavar="FILE", default="-", help="default: standard output")
    add("--epoch", metavar="YEAR|COLUMN", help="a decimal year, a date, or their column")
    _add_reading(parser)
    _add_results(parser)


def _fit(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("old", metavar="OLD", help="the points in the system to transform from")
    add("new", metavar="NEW", help="the same points in the system to transform to")
    add("--source", metavar="SYSTEM", default="ECEF", help="how OLD is written (default: x, y, z)")
    add("--target", metavar="SYSTEM", default="ECEF", help="how NEW is written (default: x, y, z)")
    add("--names", metavar="COLUMN", help="the column that names the points; 0 pairs them by order")
    add("--convention", choices=CONVENTIONS, default=CONVENTIONS[0], help="default: %(default)s")
    _add_reading(parser)


def _systems(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("words", metavar="WORD", nargs="*", help="part of a name, code or region")


def _info(parser: argparse.ArgumentParser) -> None:
    _add_route(parser, "?")


def _add_route(parser: argparse.ArgumentParser, nargs: str | None = None, more: str = "") -> None:
    add = parser.add_argument
    add(
        "source",
        metavar="SOURCE",
        nargs=nargs,
        help=f"a name (LV95), a code (EPSG:2056), a .prj file, UTM, MGRS{more}",
    )
    add("target", metavar="TARGET", nargs=nargs, help="likewise; see `geodcore systems`")
    add("--grid", metavar="FILE", help="an NTv2 or TIFF grid to use as the datum shift")
    add("--reverse-grid", action="store_true", help="the grid runs from TARGET's datum to SOURCE's")
    add("--ellipsoid", metavar="NAME|A,1/F", help="replaces that of two systems on one datum")
    add("--method", choices=METHODS, default="auto", help="from ECEF to geodetic (default: auto)")
    for end in ("source", "target"):
        add(
            f"--{end}-geoid",
            metavar="EGM96|FILE",
            help=f"{end.upper()}'s heights are above this geoid (sea level)",
        )
    add(
        "--motion",
        help="a plate of the ITRF2020 model, such as EURA, or a velocity grid; needs "
        "--target-epoch and --epoch",
    )
    add(
        "--target-epoch",
        metavar="YEAR",
        help="the decimal year or ISO date to which the points move",
    )
    add(
        "--planner",
        choices=["auto", "catalogue", "proj"],
        default="auto",
        help="who chooses the steps (default: the catalogue if it has both systems, else PROJ)",
    )
    add(
        "--grids",
        metavar="FOLDER",
        action="append",
        default=[],
        help="a folder to search first for grid files; may be repeated",
    )


def _add_numbers(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--angles-in",
        choices=[*UNITS, "dms", "packed", "nmea", "ddmmss"],
        help="the unit of angles written as bare numbers; packed is D.MMSS, nmea is DDMM.MMMM",
    )
    parser.add_argument(
        "--decimal-mark", type=_mark, metavar="{point,comma}", help="default: as the input shows"
    )


def _add_results(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--angles-out",
        choices=[*UNITS, "dms", "hms", "gcc", "packed"],
        help="default: TARGET's own unit",
    )
    add(
        "--decimals",
        metavar="N[,N,N]",
        type=_decimals,
        help="for all results, or for each (default: enough for 0.1 mm)",
    )


def _add_reading(parser: argparse.ArgumentParser) -> None:
    _add_numbers(parser)
    add = parser.add_argument
    add("--columns", metavar="A,B[,C]", help="names or numbers from 1, in the system's order")
    add("--separator", type=_separator, help="comma, semicolon, tab, space or any one sign")
    add("--encoding", help="default: UTF-8, UTF-16 or Windows-1252, as the file shows")
    add("--header", metavar="LINE", type=int, help="the line that names the columns; 0 for none")
    add("--sheet", metavar="NAME|NUMBER", help="the sheet of a workbook")


def _decimals(text: str) -> list[int]:
    counts = [word.strip() for word in text.split(",")]
    if len(counts) > 3 or not set(counts) <= set(map(str, range(16))):
        raise argparse.ArgumentTypeError(f"expected up to three numbers from 0 to 15, not {text!r}")
    return list(map(int, counts))


def _separator(text: str) -> str:
    sign = _SEPARATORS.get(text, text)
    if len(sign) != 1 or not sign.isascii() or sign.isalnum() or sign in '"#.+-\r\n':
        raise argparse.ArgumentTypeError(f"{text!r} cannot separate columns")
    return sign


def _mark(text: str) -> str:
    if text not in _MARKS:
        raise argparse.ArgumentTypeError(f"expected point or comma, not {text!r}")
    return _MARKS[text]
