"""From what is typed as SOURCE or TARGET to a coordinate system."""

import codecs
import os
import re

from .._systems.catalogue import known_code, looks_like_file
from .._systems.names import resolve
from .._systems.system import CoordinateSystem
from .messages import Refusal, quoted

# Names that only the command knows, since each point has a zone of its own.
ZONED = {
    "UTM": "WGS 84 / UTM, with a zone for each point",
    "MGRS": "WGS 84 / Military Grid Reference System",
}
_SUFFIXES = (".prj", ".qpj", ".wkt", ".projjson", ".proj", ".proj4")
# How WKT, a PROJ string and PROJJSON start.
_DEFINITION = re.compile(r'\s*(?:[A-Z_]+\s*[\[(]\s*"|\+(?:proj|init)=|\{[^{]*"\w+CRS")')
_LARGEST = 100_000  # bytes in a file that defines a system


def system_named(argument: str, text: str, planner: str = "auto") -> CoordinateSystem:
    """Raises Refusal, ValueError or OSError."""
    if text.strip().upper() in ZONED:
        raise Refusal(f'{argument} needs one zone here, such as "UTM 32N", and not {text.strip()}')
    if text.casefold() == "auto":
        raise Refusal(
            f"{argument} cannot be auto here. Only `geodcore convert auto TARGET FILE` takes the "
            "system from a file, which must be a point cloud"
        )
    if definition := definition_in(text):
        argument, text = f"{argument} (from {quoted(text)})", definition
    try:
        return resolve(argument, text, planner)
    except ValueError as error:
        if not definition and looks_like_file(text):
            raise Refusal(_misplaced(argument, text)) from None
        if planner == "catalogue":
            raise Refusal(
                f"{error} --planner catalogue allows the built-in systems only."
            ) from None
        raise Refusal(error) from None


def definition_in(path: str) -> str | None:
    """The text of a file that defines a system. None if the path is anything else."""
    expected = path.lower().endswith(_SUFFIXES) and looks_like_file(path)
    if not expected and (known_code(path) or not os.path.isfile(path)):
        return None
    with open(path, "rb") as file:
        data = file.read(_LARGEST + 1)
    text = _decoded(data).strip("\0\r\n\t ")
    if not (expected or _DEFINITION.match(text)):
        return None
    if not text or len(data) > _LARGEST:
        fault = f"has over {_LARGEST:,} bytes" if text else "is empty"
        raise Refusal(f"{quoted(path)} {fault}, so it defines no coordinate system")
    return text


def _decoded(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", "replace")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        return data.decode("cp1252", "replace")


def _misplaced(argument: str, path: str) -> str:
    beside = f"{os.path.splitext(path)[0]}.prj"
    advice = (
        f" For the system of that file, give {quoted(beside)}." if os.path.isfile(beside) else ""
    )
    return (
        f"{argument} {quoted(path)} looks like the name of a file, where a coordinate system "
        f"belongs. The order is: geodcore convert SOURCE TARGET FILE.{advice}"
    )
