"""Writes small NTv2 files for tests."""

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
