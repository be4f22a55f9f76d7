"""Packs the EGM96 geoid that comes with the package.

    python tools/pack_egm96.py [/usr/share/proj/egm96_15.gtx]

The input is NGA's 15′ grid, as in Debian's proj-data. Its values are rounded to the millimetre and
differenced, which leaves small numbers that compress well. _operations/grids/egm96.py undoes that.
"""

import sys
import zlib
from pathlib import Path

import numpy as np

from geodcore._operations.grids import egm96


def pack(gtx):
    metres = np.frombuffer(gtx, ">f4", offset=40).reshape(egm96.ROWS, egm96.COLUMNS)
    values = np.rint(metres.astype(float) * 1000).astype(np.int32)
    for axis in egm96.DIFFERENCES:
        values = np.diff(values, axis=axis, prepend=0)
    counted = np.where(values < 0, -2 * values - 1, 2 * values)
    planes = [(counted >> shift).astype(np.uint8) for shift in (16, 8, 0)]
    assert counted.max() < 2**24
    # Differences are noise: there are no repeats to find, only runs of zeros in the high planes.
    packer = zlib.compressobj(9, strategy=zlib.Z_RLE)
    return packer.compress(np.array(planes).tobytes()) + packer.flush()


if __name__ == "__main__":
    source = Path(sys.argv[1] if sys.argv[1:] else "/usr/share/proj/egm96_15.gtx")
    size = Path(egm96.PATH).write_bytes(pack(source.read_bytes()))
    print(f"{egm96.PATH}: {size:,} bytes")
