"""Formats that are not tables. Read as text, some would give wrong results, so all are refused.

The content tells the format. A name only settles which of several similar formats it is, so a
table may still have any name.
"""

import codecs
import os
import re
import zipfile
from contextlib import suppress
from typing import NamedTuple

from .formats import suffix_of

START = 65_536  # bytes that are looked at


class Layer(NamedTuple):
    """A format of geometries that GeoPandas reads."""

    name: str
    suffixes: str
    content: str  # a pattern, which is matched against the file's start


_TAG = r"<(?:\w+:)?"
_XML = r"(?=<\?xml|<!--|<!DOCTYPE|<[^<>]*\sxmlns|<[A-Za-z][^<>]*>\s*[<\n].*?</[A-Za-z])"
_JSON = r'\x1e?(?=[\[\s]*\{\s*")'
_LAYERS = (
    Layer("a KML file", ".kml", rf"{_XML}.*?{_TAG}(?:kml|Placemark)[\s>]"),
    Layer("a GPX file", ".gpx", rf"{_XML}.*?{_TAG}(?:gpx|wpt|trkpt|rtept)[\s>]"),
    Layer("a GML file", ".gml", rf"{_XML}.*?(?:opengis\.net/gml|<gml:)"),
    Layer("an OpenStreetMap file", ".osm", rf"{_XML}.*?<osm[\s>]"),
    Layer("a TopoJSON file", ".topojson", rf'{_JSON}.*?"type"\s*:\s*"Topology"'),
    Layer(
        "a GeoJSON file",
        ".geojson .geojsonl .geojsons",
        rf'{_JSON}.*?(?:"type"\s*:\s*"Feature|"(?:features|geometries|coordinates)"\s*:\s*\[)',
    ),
    Layer("a GeoPackage", ".gpkg", r"SQLite format 3\0(?:.{52}GP|.*?gpkg_)"),
    Layer("a Shapefile", ".shp .shx .dbf", r"\0\0\x27\x0a.{24}\xe8\x03\0\0"),
    Layer("a FlatGeobuf file", ".fgb", r"fgb.fgb"),
    Layer(
        "a DXF drawing", ".dxf", r"(?:999\r?\n[^\n]*\n *)*0 *\r?\n *SECTION\s|AutoCAD Binary DXF"
    ),
    Layer("a MapInfo file", ".mif", r"(?i:version +[0-9]+\s+charset )|!table\s+!version"),
)
_IN_ARCHIVES = {
    ".kml": "a KMZ file, which is zipped KML",
    ".shp": "a zipped Shapefile",
    ".gpkg": "a zipped GeoPackage",
    ".gdbtable": "a zipped geodatabase",
}
_OTHERS = {
    r"\xd0\xcf\x11\xe0": "an .xls spreadsheet or one with a password: save it as .xlsx or CSV",
    r"BZh[1-9]1AY&SY": "compressed: pipe it in through bunzip2",
    r"\xfd7zXZ": "compressed: pipe it in through unxz",
    r"\x28\xb5\x2f\xfd": "compressed: pipe it in through unzstd",
    r"\x1f\x8b": "compressed twice: pipe it in through gunzip",
    r".{257}ustar[\0 ][0 ]": "a tar archive: unpack it first",
    r"SQLite format 3\0": "an SQLite database: export its table as CSV",
    r"ARROW1\0": "an Arrow file: save it as Parquet",
    r"II[*+]\0|MM\0[*+]": "a TIFF image, not a table",
    r"ply\s+format |ASTM-E57|# \.PCD ": "a PLY, E57 or PCD point cloud: save it as LAS or CSV",
    r"%PDF": "a PDF document",
    _XML: "XML or HTML, not a table: export its points as CSV",
    _JSON: "JSON, not a table: export its points as CSV",
}


def refusal_of(start: bytes, path: str, label: str, target: str) -> str | None:
    """Why a file that starts so is not read, if it is not."""
    text = _as_text(start)
    names = [layer.name for layer in _LAYERS if re.match(layer.content, text, re.DOTALL)]
    if re.match(rf"{_XML}|{_JSON}|.*?\0", text, re.DOTALL):  # it is no text table
        names += [layer.name for layer in _LAYERS if suffix_of(path) in layer.suffixes.split()]
    if names:
        # GeoPandas reads a GPX file's waypoints unless it is told otherwise.
        has_tracks = "<trkpt" in text and "<wpt" not in text
        more = ', layer="track_points"' if has_tracks else ""
        return for_geopandas(label, names[0], path, target, more=more)
    for content, what in _OTHERS.items():
        if re.match(content, text, re.DOTALL):
            return f"{label} is {what}"
    return None


def refusal_of_archive(copy: str, path: str, label: str, target: str) -> str | None:
    """Likewise for a zip archive, which lies at `copy`."""
    with suppress(zipfile.BadZipFile, ValueError), zipfile.ZipFile(copy) as archive:
        parts = archive.namelist()
        is_workbook = any(part.startswith("xl/") for part in parts)
        for suffix, name in _IN_ARCHIVES.items():
            if not is_workbook and suffix in map(suffix_of, parts):
                return for_geopandas(label, name, path, target)
    return None


def for_geopandas(
    label: str, name: str, path: str, target: str, reader: str = "read_file", more: str = ""
) -> str:
    """Names a format of geometries, and gives the two lines that convert it."""
    if target.strip().upper() in ("UTM", "MGRS"):  # a layer has one system for all its points
        system = "data.estimate_utm_crs()"
    elif os.path.isfile(target):
        system = f"open({target!r}).read()"
    else:
        system = repr(target)
    if path.lower().endswith(".gz") and reader == "read_file":
        path = f"/vsigzip/{path}"
    writer = "to_file('out.gpkg')" if reader == "read_file" else "to_parquet('out.parquet')"
    return (
        f"{label} is {name}, and the command converts only tables and point clouds. In Python, "
        "after `import geopandas, geodcore as gc`, run:\n"
        f"    data = geopandas.{reader}({'FILE' if path == '-' else path!r}{more})\n"
        f"    gc.to_crs(data, {system}).{writer}"
    )


def _as_text(start: bytes) -> str:
    """Text without its byte-order mark and leading space. Other bytes keep their values."""
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return start.decode("utf-16", "replace").lstrip()
    for encoding in ("utf-16-le", "utf-16-be"):
        if re.match(r"[ -~\t\r\n]{8}", start[:16].decode(encoding, "replace")):
            return start.decode(encoding, "replace").lstrip()
    return start.removeprefix(codecs.BOM_UTF8).decode("latin-1").lstrip(" \t\r\n")
