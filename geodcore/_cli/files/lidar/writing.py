"""Writes a cloud that differs from another in its coordinates and its system, and nothing else."""

import errno
import struct
from collections.abc import Iterable, Iterator
from typing import BinaryIO

import lazrs
import numpy as np

from ...._core.types import Array
from ...messages import Refusal
from .reading import LASZIP, SHORT_HEAD, Cloud, Record
from .scaling import Scaling
from .systems import Stated, states_system

_COMPRESSED, _WKT = 0x80, 0x10  # bits of the point format, and of the global encoding
# Where the header has these.
_ENCODING, _FIRST_POINT, _SCALES, _WAVEFORMS, _AFTER = 6, 96, 131, 227, 235
_LEGACY_RETURNS, _COUNT = 111, 247
# LASzip's record ends in a list of the parts of a point, each with its type, size and version.
_FIRST_ITEM, _ITEM, _OLD_WAVEFORM = 34, struct.Struct("<3H"), 9
_CHANNEL_BYTE, _CHANNEL_BITS = 15, 0x30  # in the point formats from 6 on


def is_index(record: Record) -> bool:
    """COPC's octree and LAStools' quadtree hold for the old coordinates only."""
    return record.owner == b"copc" or record[:2] == (b"LAStools", 30)


def write_cloud(
    stream: BinaryIO,
    cloud: Cloud,
    batches: Iterable[tuple[Array, Array]],
    scaling: Scaling,
    system: Stated,
    compress: bool,
) -> None:
    """Each batch of points comes with its least and its greatest coordinates."""
    header, form = bytearray(cloud.raw_header), cloud.header.point_format
    records = [cloud.read(record.start, record.stop) for record in _kept(cloud.before)]
    records += [_record(*record) for record in system.records]
    if compress:
        laszip = lazrs.LazVlr.new_for_compression(form.id, form.num_extra_bytes)
        records.append(_record(*LASZIP, b"lazrs", _description(laszip)))
        if form.id in (9, 10):
            batches = _of_one_channel(batches, cloud.label)
    if cloud.overruled_count is not None:
        returns = struct.unpack_from("<5I", header, _LEGACY_RETURNS)
        struct.pack_into("<Q", header, _COUNT, cloud.count)
        if any(returns):
            struct.pack_into("<5Q", header, _COUNT + 8, *returns)
    stream.write(b"".join([header, *records, cloud.padding]))
    form_byte = form.id | _COMPRESSED if compress else form.id
    struct.pack_into("<IIB", header, _FIRST_POINT, stream.tell(), len(records), form_byte)
    if system.wkt_bit:
        header[_ENCODING] |= _WKT
    else:
        header[_ENCODING] &= ~_WKT

    extents = []
    try:
        compressor = lazrs.ParLasZipCompressor(stream, laszip) if compress else None
        for points, extent in batches:
            (compressor.compress_many if compressor else stream.write)(points.reshape(-1).data)
            extents.append(extent)
        if compressor:
            compressor.done()
    except lazrs.LazrsError as error:  # which hides the stream's own error
        raise OSError(errno.EIO, f"{error} (is the disk full?)") from None
    bounds = np.c_[np.max(extents, (0, 1)), np.min(extents, (0, 1))] if extents else np.zeros(6)
    struct.pack_into("<12d", header, _SCALES, *scaling.scales, *scaling.offsets, *bounds.flat)

    _write_closing_records(stream, cloud, header)
    stream.seek(0)
    stream.write(header)


def _description(laszip: lazrs.LazVlr) -> bytes:
    """lazrs calls its waveforms of formats 4 and 5 version 2. They are LASzip's version 1."""
    data = bytearray(laszip.record_data())
    for place in range(_FIRST_ITEM, len(data), _ITEM.size):
        kind, size, _ = _ITEM.unpack_from(data, place)
        if kind == _OLD_WAVEFORM:
            _ITEM.pack_into(data, place, kind, size, 1)
    return bytes(data)


def _of_one_channel(
    batches: Iterable[tuple[Array, Array]], label: str
) -> Iterator[tuple[Array, Array]]:
    """lazrs 0.8.2 spoils the waveform fields wherever the scanner channel changes."""
    channels = set()
    for points, extent in batches:
        bits = points[:, _CHANNEL_BYTE] & _CHANNEL_BITS
        channels |= {bits.min(), bits.max()}
        if len(channels) > 1:
            raise Refusal(
                f"{label} has waveforms from several scanner channels, which would be spoilt in "
                ".laz: write .las, and compress that with LASzip"
            )
        yield points, extent


def _write_closing_records(stream: BinaryIO, cloud: Cloud, header: bytearray) -> None:
    records = _kept(cloud.after)
    if cloud.header.version.minor >= 4:
        struct.pack_into("<QI", header, _AFTER, stream.tell() if records else 0, len(records))
    for record in records:
        if record.start == cloud.header.start_of_waveform_data_packet_record:
            struct.pack_into("<Q", header, _WAVEFORMS, stream.tell())
        for start in range(record.start, record.stop, 1 << 22):
            stream.write(cloud.read(start, min(start + (1 << 22), record.stop)))


def _kept(records: list[Record]) -> list[Record]:
    return [r for r in records if not (states_system(r) or is_index(r) or r[:2] == LASZIP)]


def _record(owner: bytes, number: int, description: bytes, body: bytes) -> bytes:
    return SHORT_HEAD.pack(0, owner, number, len(body), description) + body
