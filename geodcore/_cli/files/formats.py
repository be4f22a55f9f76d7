"""The format that an output's name asks for."""

import os
from typing import NamedTuple

from ..messages import Refusal

WITH_TABS = (".tsv", ".tab")
_WRITTEN = {
    **dict.fromkeys((".csv", ".tsv", ".tab", ".txt"), "text"),
    **dict.fromkeys((".parquet", ".pq"), "parquet"),
    ".xlsx": "workbook",
    ".las": "cloud",
    ".laz": "cloud",
}
# Text under one of these names would mislead. Any other suffix is the user's own.
_FOREIGN = """xls xlsb xlsm xltx xltm ods fods numbers doc docx pdf
    gpkg shp shx dbf gdb fgb kml kmz gpx gml geojson geojsonl topojson dxf dwg dgn mif
    json jsonl ndjson xml html htm yaml yml sqlite sqlite3 db duckdb mdb accdb
    feather arrow ipc orc avro h5 hdf5 nc mat npy npz pkl rds sav dta tif tiff png e57 ply pcd
    zip 7z rar tar tgz bz2 xz lzma zst lz4 br gz"""


class Format(NamedTuple):
    kind: str | None  # a value of _WRITTEN, or None if the name does not say
    suffix: str
    packed: bool  # with gzip

    @property
    def is_cloud(self) -> bool:
        return self.kind == "cloud"


def is_auto(source: str) -> bool:
    return source.casefold() == "auto"


def suffix_of(path: str) -> str:
    """In lower case, and without a closing .gz."""
    return os.path.splitext(path.lower().removesuffix(".gz"))[1]


def output_format(path: str) -> Format:
    suffix, packed = suffix_of(path), path.lower().endswith(".gz")
    kind = _WRITTEN.get(suffix, "text" if packed else None)
    if suffix[1:] in _FOREIGN.split():
        raise Refusal(
            f"cannot write {path}: geodcore does not write {suffix} files. It writes .csv, .tsv "
            "and .txt (each also as .gz), .parquet, .xlsx, .las and .laz"
        )
    if packed and kind != "text":
        hint = "name it .laz" if kind == "cloud" else "it is compressed as it is"
        raise Refusal(f"cannot write {path}: only text is written as .gz ({hint})")
    if path.lower().endswith(".copc.laz"):
        raise Refusal(f"cannot write {path}: geodcore builds no COPC index, so name it .laz")
    return Format(kind, suffix, packed)
