"""Reads Geodetic TIFF grids, as PROJ specifies them. tifffile parses and decompresses.

tifffile mends or skips what is damaged, which here would give wrong numbers. So every page is
checked before any is decoded.
"""

import logging
import math
import struct
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, BinaryIO, NamedTuple

import numpy as np

from ..._core.errors import UnsupportedError, optional
from .model import (
    LARGEST_SHIFT,
    MAP_DEGREE,
    MAP_SHIFTS,
    SHIFTS,
    Content,
    Extent,
    Grid,
    Subgrid,
    WrongContent,
    blank_subgrid,
    check_size,
    regular_extent,
    row_batches,
    seal,
)
from .tiff_bands import Band, Metadata

_MOST_PAGES = 4096
_MOST_BANDS = 32
_LARGEST_SPARE_TILE = 2048 * 2048  # pixels of a tile that is larger than its page

_ORIENTATION, _METADATA, _NO_DATA = 274, 42112, 42113  # tags
_PIXEL_SCALE, _TIE_POINT, _MATRIX, _GEOKEYS = 33550, 33922, 34264, 34735
_MODEL, _RASTER, _CRS, _ANGLE_UNIT, _LENGTH_UNIT = 1024, 1025, 2048, 2054, 3076  # GeoTIFF's keys
_PROJECTED, _GEOGRAPHIC = 1, 2
_DEGREE_CODES, _METRE_CODE, _USER_DEFINED = (9102, 9122), 9001, 32767
_PIXEL_IS_AREA, _PIXEL_IS_POINT = 1, 2
_SUBFILE_TYPES, _FULL_IMAGES = range(8), (0, 2)  # the other types are overviews and masks
_UNCOMPRESSED, _FLOAT_PREDICTOR = 1, 3
_DEFLATE = (8, 32946)
_OTHER_CODECS = (5, 32773, 34925, 50000)  # LZW, PackBits, LZMA, Zstandard


class _Layer(NamedTuple):
    """A page that holds what is asked for."""

    page: Any
    metadata: Metadata
    bands: list[Band]
    extent: Extent
    top_down: bool


def read_tiff(file: BinaryIO, size: int, name: str, content: Content) -> Grid:
    tifffile = optional("tifffile", "grids", f"Reading {name}")
    # tifffile must not take the file for one of the formats that it knows from microscopes.
    microscopes = {"is_lsm": False, "is_ndpi": False, "is_scanimage": False}
    with _guarded(), tifffile.TiffFile(file, **microscopes) as tiff:
        layers = _layers(_pages(tiff, file, size), content)
        check_size(sum(layer.page.imagelength * layer.page.imagewidth for layer in layers))
        methods = {layer.metadata.is_biquadratic() for layer in layers}
        if len(methods) > 1:
            raise UnsupportedError("it mixes bilinear and biquadratic pages")
        for layer in layers:
            _check_storage(layer.page, size, name)
        subgrids = [
            _decoded(layer, file, content)._replace(parent=parent)
            for layer, parent in zip(layers, _parents(layers), strict=True)
        ]
        types = frozenset(layer.metadata.type for layer in layers) - {""}
        datums, constant = _datums(layers[0]), _constant_shift(layers)
        return Grid(name, tuple(subgrids), types, methods.pop(), datums, constant_shift=constant)


@contextmanager
def _guarded() -> Iterator[None]:
    """Damage gives any kind of exception in tifffile, and lines in its log. Give a ValueError."""
    thread, log = threading.get_ident(), logging.getLogger("tifffile")

    def of_others(record: logging.LogRecord) -> bool:
        return record.thread != thread

    log.addFilter(of_others)
    try:
        with np.errstate(all="ignore"):
            yield
    except (ValueError, ImportError, MemoryError):
        raise
    except Exception as error:
        raise ValueError(f"it is damaged ({type(error).__name__}: {error})") from None
    finally:
        log.removeFilter(of_others)


def _pages(tiff: Any, file: BinaryIO, size: int) -> list[Any]:
    """Those at full resolution: no overview or mask."""

    def number(form: str, offset: int) -> int:
        if offset + struct.calcsize(form) > size:
            raise ValueError("it is truncated, in the tags of a page")
        file.seek(offset)
        return int(struct.unpack(form, file.read(struct.calcsize(form)))[0])

    pages: dict[int, Any] = {}  # by offset
    form, following = tiff.tiff, -1
    for page in tiff.pages:
        if page.offset in pages:
            break
        if len(pages) == _MOST_PAGES:
            raise ValueError(f"it has more than {_MOST_PAGES} pages, which is the limit")
        pages[page.offset] = page
        count = number(form.tagnoformat, page.offset)
        if count != len(page.tags):
            raise ValueError(f"it is truncated or damaged, in the tags of page {len(pages)}")
        following = number(form.offsetformat, page.offset + form.tagnosize + count * form.tagsize)
    if following:
        raise ValueError(f"it is truncated or damaged: page {len(pages) + 1} cannot be found")
    if any(page.subfiletype not in _SUBFILE_TYPES for page in pages.values()):
        raise ValueError("a page has an unknown NewSubfileType")
    return [page for page in pages.values() if page.subfiletype in _FULL_IMAGES]


def _layers(pages: list[Any], content: Content) -> list[_Layer]:
    described: list[Metadata] = []
    layers = []
    for page in pages:
        if not 1 <= page.samplesperpixel <= _MOST_BANDS:
            raise ValueError(f"it has {page.samplesperpixel} bands, and the limit is {_MOST_BANDS}")
        on_map = _is_on_map(page, content)
        xml = page.tags.valueof(_METADATA, "")
        metadata = Metadata(xml, page.samplesperpixel, described, on_map)
        described.append(metadata)
        if bands := metadata.holding(content):
            layers.append(_Layer(page, metadata, bands, *_placement(page, on_map)))
    if not layers:
        raise WrongContent(f"it holds {described[0] if described else 'only overviews'}")
    return layers


def _is_on_map(page: Any, content: Content) -> bool:
    """Whether its nodes are laid out by easting and northing. That must suit the content."""
    model = _geokeys(page).get(_MODEL, _GEOGRAPHIC)
    if content == MAP_SHIFTS and model != _PROJECTED:
        raise WrongContent("its nodes are not laid out by easting and northing")
    if content != MAP_SHIFTS and model != _GEOGRAPHIC:
        raise UnsupportedError(
            "its nodes are not laid out by latitude and longitude. On a map, geodcore reads only "
            "shifts of easting and northing, for +proj=gridshift"
        )
    return model == _PROJECTED


def _geokeys(page: Any) -> dict[int, int]:
    """Those whose value is a code."""
    table = page.tags.valueof(_GEOKEYS, (1, 1, 0, 0))
    if len(table) % 4 or table[0] != 1:
        raise ValueError("its GeoKeyDirectory is not one of GeoTIFF 1")
    return {table[i]: table[i + 3] for i in range(4, len(table), 4) if not table[i + 1]}


def _placement(page: Any, on_map: bool) -> tuple[Extent, bool]:
    """With whether the first row is the northernmost."""
    keys, rows, columns = _geokeys(page), page.imagelength, page.imagewidth
    check_size(rows * columns)
    if on_map and keys.get(_LENGTH_UNIT, _METRE_CODE) != _METRE_CODE:
        raise UnsupportedError(f"its nodes are placed in unit {keys[_LENGTH_UNIT]}, not in metres")
    if not on_map and keys.get(_ANGLE_UNIT, _DEGREE_CODES[0]) not in _DEGREE_CODES:
        raise UnsupportedError(f"its nodes are placed in unit {keys[_ANGLE_UNIT]}, not in degrees")
    matrix, scale, tie = (page.tags.valueof(t, ()) for t in (_MATRIX, _PIXEL_SCALE, _TIE_POINT))
    if page.tags.valueof(_ORIENTATION, 1) != 1 or (len(matrix) == 16 and (matrix[1] or matrix[4])):
        raise UnsupportedError("it is rotated or mirrored")
    if len(matrix) == 16:
        lon_step, lon, lat_step, lat = matrix[0], matrix[3], matrix[5], matrix[7]
    elif (len(scale), len(tie)) == (3, 6):
        lon_step, lat_step = scale[0], -scale[1]
        lon, lat = tie[3] - tie[0] * lon_step, tie[4] - tie[1] * lat_step
    else:
        raise ValueError("it has no ModelPixelScale and single ModelTiepoint to say where it lies")
    if keys.get(_RASTER) not in (None, _PIXEL_IS_AREA, _PIXEL_IS_POINT):
        raise ValueError("its GTRasterTypeGeoKey makes its pixels neither points nor areas")
    if keys.get(_RASTER) == _PIXEL_IS_AREA:
        lon, lat = lon + lon_step / 2, lat + lat_step / 2
    if on_map:
        lon, lat, lon_step, lat_step = (v / MAP_DEGREE for v in (lon, lat, lon_step, lat_step))
    south = min(lat, lat + lat_step * (rows - 1))
    return regular_extent(south, lon, abs(lat_step), lon_step, rows, columns), lat_step < 0


def _datums(layer: _Layer) -> tuple[str, str]:
    items = layer.metadata.items
    source = items.get("source_crs_epsg_code") or _geokeys(layer.page).get(_CRS, _USER_DEFINED)
    target = items.get("target_crs_epsg_code")
    source_code = "" if source == _USER_DEFINED else f"EPSG:{source}"
    return source_code, f"EPSG:{target}" if target else ""


def _constant_shift(layers: list[_Layer]) -> tuple[float, float]:
    if not any(band.constant for layer in layers for band in layer.bands):
        return 0.0, 0.0
    if len(layers) > 1:
        raise UnsupportedError("it has a constant_offset, and more than one page")
    north, east = layers[0].bands
    return north.constant, east.constant


def _check_storage(page: Any, size: int, name: str) -> None:
    kind = page.dtype
    if kind is None or kind.kind not in "iuf" or page.bitspersample not in (16, 32, 64):
        raise UnsupportedError("its values are not integers or floats of 16, 32 or 64 bits")
    if page.compression not in (_UNCOMPRESSED, *_DEFLATE, *_OTHER_CODECS):
        raise UnsupportedError(f"its compression is {page.compression!r}")
    if page.compression in _OTHER_CODECS or page.predictor == _FLOAT_PREDICTOR:
        optional("imagecodecs", "grids", f"Reading {name}")
    pixels, tile = page.imagelength * page.imagewidth, page.tilelength * page.tilewidth
    if page.imagedepth != 1 or page.tiledepth != 1 or tile > max(4 * pixels, _LARGEST_SPARE_TILE):
        raise ValueError("the size of its tiles is impossible")
    needed = math.prod(page.chunked)
    if not needed == len(page.dataoffsets) == len(page.databytecounts):
        raise ValueError(f"its size needs {needed:,} strips or tiles, which it does not list")
    for start, length in zip(page.dataoffsets, page.databytecounts, strict=True):
        if start + length > size or bool(start) != bool(length) or min(start, length) < 0:
            raise ValueError(
                f"it is truncated: it has {size} bytes, and values at {start + length}"
            )


def _decoded(layer: _Layer, file: BinaryIO, content: Content) -> Subgrid:
    """A strip or a tile at a time. The nodes keep the unit of the first band."""
    page, unit = layer.page, abs(layer.bands[0].unit)
    subgrid = blank_subgrid(layer.extent, page.imagelength, page.imagewidth, content.bands)
    nodes = subgrid.nodes[:, : page.imagewidth]
    if layer.top_down:
        nodes = np.flipud(nodes)
    no_data = float(page.tags.valueof(_NO_DATA, "nan"))
    if page.dtype.kind == "f":
        no_data = page.dtype.type(no_data)
    largest = LARGEST_SHIFT / unit if content == SHIFTS else float(np.finfo(np.float32).max)
    for index, (start, length) in enumerate(
        zip(page.dataoffsets, page.databytecounts, strict=True)
    ):
        file.seek(start)
        raw, (plane, _, top, left, _), shape = page.decode(file.read(length) or None, index)
        for i, band in enumerate(layer.bands):
            if not 0 <= band.place - plane < shape[3]:
                continue
            part = nodes[top : top + shape[1], left : left + shape[2], i]
            if raw is None:  # a sparse file leaves out the tiles that have no data
                part[:] = np.nan
                continue
            for rows in row_batches(*part.shape):
                given = raw[0, rows, : part.shape[1], band.place - plane]
                values = (given.astype(float) * band.scale + band.offset) * (band.unit / unit)
                values[given == no_data] = np.nan
                if (np.abs(values) > largest).any():
                    raise ValueError(f"it has an impossible value, {np.nanmax(np.abs(values)):g}")
                part[rows] = values
    seal(subgrid, page.imagewidth)
    return subgrid._replace(scale=unit)


def _parents(layers: list[_Layer]) -> list[int]:
    """By name where the names fit, and otherwise by extent, as in PROJ."""
    places: dict[str | None, int] = {}
    children: dict[int, list[int]] = {-1: []}
    parents = []
    for i, (_, metadata, _, extent, _) in enumerate(layers):
        name, parent_name = metadata.items.get("grid_name"), metadata.items.get("parent_grid_name")
        parent = places.get(parent_name, -1)
        if parent < 0 or not layers[parent].extent.contains(extent):
            parent = -1
            is_outermost = name and not parent_name  # it names itself, and no parent
            while not is_outermost:
                around = (j for j in children[parent] if layers[j].extent.contains(extent))
                if (inner := next(around, None)) is None:
                    break
                parent = inner
        parents.append(parent)
        children[parent].append(i)
        children[i] = []
        if name:
            places[name] = i
    return parents
