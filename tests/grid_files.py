"""Writes small NTv2, GTX and Geodetic TIFF files for tests."""

import io
import struct

import numpy as np

PER_DEGREE = {"SECONDS": 3600, "MINUTES": 60, "DEGREES": 1}


def subgrid(name, parent, south, north, west, east, step, shift):
    """`shift(lat, lon)` gives degrees north and east."""
    return name, parent, south, north, west, east, step, shift


def slope(lat, lon):
    """Bilinear, so that interpolation reproduces it."""
    return (2 + (lat - 45) / 4 + (lon - 5) / 8) / 1024, (-3 + (lat - 45) * (lon - 5) / 16) / 1024


SIMPLE = [subgrid("ALL", "NONE", 45, 48, 5, 11, 0.5, slope)]


def ntv2(subgrids=SIMPLE, order="<", unit="SECONDS"):
    def record(key, value):
        if isinstance(value, str):
            return f"{key:8}{value:8}".encode()
        return f"{key:8}".encode() + struct.pack(
            order + ("i4x" if type(value) is int else "d"), value
        )

    overview = {"NUM_OREC": 11, "NUM_SREC": 11, "NUM_FILE": len(subgrids), "GS_TYPE": unit}
    overview |= {"VERSION": "NTv2.0", "SYSTEM_F": "OLD", "SYSTEM_T": "NEW"}
    overview |= dict.fromkeys(("MAJOR_F", "MINOR_F", "MAJOR_T", "MINOR_T"), 0.0)
    parts = [record(*item) for item in overview.items()]
    k = float(PER_DEGREE[unit])
    for name, parent, south, north, west, east, step, shift in subgrids:
        lat, lon = np.meshgrid(
            np.arange(south, north + step / 2, step),
            np.arange(east, west - step / 2, -step),
            indexing="ij",
        )
        header = {"SUB_NAME": name, "PARENT": parent, "CREATED": "", "UPDATED": ""}
        header |= {"S_LAT": south * k, "N_LAT": north * k, "E_LONG": -east * k, "W_LONG": -west * k}
        header |= {"LAT_INC": step * k, "LONG_INC": step * k, "GS_COUNT": lat.size}
        nodes = np.zeros((*lat.shape, 4), order + "f4")
        north_shift, east_shift = shift(lat, lon)
        nodes[..., 0], nodes[..., 1] = north_shift * k, -east_shift * k
        parts += [*(record(*item) for item in header.items()), nodes.tobytes()]
    return b"".join([*parts, record("END", 0.0)])


def hill(lat, lon):
    """Bilinear, in metres, and exact in 32 bits on the nodes of these files."""
    return 40 + (lat - 45) * 2 - (lon - 5) + (lat - 45) * (lon - 5) / 4


def nodes(field, south=45, north=48, west=5, east=11, step=0.5):
    """The values of `field(lat, lon)` by row, from the south, and column. Bands come last."""
    lat, lon = np.mgrid[south : north + step / 2 : step, west : east + step / 2 : step]
    values = np.array(field(lat, lon), np.float32)
    return values if values.ndim == 2 else np.moveaxis(values, 0, -1)


def gtx(values, south=45, west=5, step=0.5):
    header = struct.pack(">4d2i", south, west, step, step, *values.shape)
    return header + values.astype(">f4").tobytes()


def page(values, south=45, west=5, step=0.5, *, items=(), keys=(), tags=(), **options):
    """The arguments of tifffile's `write`, for values as `nodes` gives them.

    `items` are GDAL's metadata, by name or by (name, band). `keys` and `tags` are by number, and
    a tag that is None is left out.
    """
    xml = ""
    for key, text in dict(items).items():
        name, *band = key if isinstance(key, tuple) else [key]
        more = f' sample="{band[0]}" role="{name.lower()}"' if band else ""
        xml += f'<Item name="{name}"{more}>{text}</Item>'
    keys = {1024: 2, 1025: 2} | dict(keys)
    tags = {
        33550: (float(step), float(step), 0.0),
        33922: (0.0, 0.0, 0.0, west, south + step * (len(values) - 1), 0.0),
        34735: (1, 1, 1, len(keys), *(n for key in keys for n in (key, 0, 1, keys[key]))),
        42112: f"<GDALMetadata>{xml}</GDALMetadata>",
    } | dict(tags)
    extras = [
        (code, {str: "s", int: "H", float: "d"}[type(value[0])], len(value), value)
        for code, value in tags.items()
        if value is not None
    ]
    data = values[::-1]
    if values.ndim == 3 and options.setdefault("planarconfig", "contig") == "separate":
        data = np.moveaxis(data, -1, 0)
    return {"data": data, "photometric": "minisblack", "extratags": extras, **options}


def tiff(*pages, **options):
    import tifffile

    file = io.BytesIO()
    with tifffile.TiffWriter(file, **options) as writer:
        for arguments in pages:
            writer.write(**arguments, metadata=None)
    return file.getvalue()
