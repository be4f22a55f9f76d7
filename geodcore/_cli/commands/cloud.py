"""`geodcore convert` on a point cloud."""

import math
from argparse import Namespace
from collections.abc import Iterator
from contextlib import ExitStack, suppress
from functools import partial
from typing import BinaryIO

import numpy as np

from ..._core.types import Array
from ..files.formats import output_format
from ..files.inputs import open_input
from ..files.lidar.reading import Cloud
from ..files.lidar.scaling import Overflow, Scaling, fitted, is_coarser, resolution
from ..files.lidar.systems import state_system
from ..files.lidar.writing import is_index, write_cloud
from ..files.overlap import overlapped
from ..files.progress import progress_bar
from ..files.replacing import replacing
from ..job import run_quietly
from ..messages import FAILED, STRAYED, Refusal, Report, counted, say
from .cloud_job import CloudJob, plan_cloud

_SLICE = 50_000  # points, whose coordinates stay in the cache
_PROBES = 64  # points that are converted first, to choose the scales
_UNMOVED = 1e-4  # of a scale: an axis whose probes all move less keeps its integers
_WAVEFORM_FORMATS = (4, 5, 9, 10)


class _Failure(Exception):
    """A point has no result, and a cloud has no way to say so."""


def convert(options: Namespace) -> int:
    form = output_format(options.output)
    try:
        # The input is closed before the output replaces it, as Windows requires.
        with ExitStack() as output, open_input(options.file, options.target) as source:
            if source.kind != "cloud":
                needs = f"a {form.suffix} file" if form.is_cloud else "`auto` as SOURCE"
                raise Refusal(f"{source.label} is no LAS or LAZ point cloud, which {needs} needs")
            if not form.is_cloud:
                raise Refusal("a point cloud is written as one: give -o FILE.las or -o FILE.laz")
            with open(source.path, "rb") as file:
                cloud = Cloud(file, source.label)
                job = plan_cloud(cloud, options)
                writer = _Writer(cloud, job, options.output, form.suffix == ".laz")
                writer.write(output.enter_context(replacing(options.output)))
    except _Failure as failure:
        say(f"error: {options.output} was not written: {failure}")
        return FAILED
    return 0


class _Writer:
    def __init__(self, cloud: Cloud, job: CloudJob, path: str, compress: bool) -> None:
        self._cloud, self._job, self._path, self._compress = cloud, job, path, compress
        self._old = Scaling(cloud.header.scales, cloud.header.offsets)
        self._system = state_system(job.target, cloud)
        self._strayed = Report(STRAYED, "point")

    def write(self, stream: BinaryIO) -> None:
        if not stream.seekable():
            raise Refusal(f"cannot write {self._path}: a point cloud needs a file, not a pipe")
        cloud = self._cloud
        probes = self._probes()
        results = self._results(probes)
        steps = resolution(self._results, probes, self._old, self._job.geocentric)
        negligible = _UNMOVED * np.abs(self._old.scales[:, None])
        unmoved = (np.abs(results - probes) < negligible).all(axis=1)

        def write_with(extent: Array) -> Scaling:
            scaling = fitted(steps, extent, self._old, unmoved)
            write_cloud(
                stream, cloud, self._batches(scaling), scaling, self._system, self._compress
            )
            return scaling

        # A header's bounds are often stale. The integers reach far beyond the first points,
        # and only a cloud that goes further still is measured first.
        try:
            scaling = write_with(_extent(np.nan_to_num(results)))
        except Overflow:
            stream.seek(0)
            with suppress(OSError):  # on a device
                stream.truncate()
            extents = [extent for _, extent in self._batches(None)]
            scaling = write_with(_extent(np.concatenate(extents).T))
        self._tell(scaling, steps)

    def _probes(self) -> Array:
        for points in self._cloud.batches(self._compress, _SLICE):
            stride = math.ceil(len(points) / _PROBES)
            return self._old.load(points[::stride])
        return self._old.offsets[:, None]

    def _results(self, values: Array) -> Array:
        job = self._job
        return np.array(job.ordered(run_quietly(job.conversion, job.inputs(values))[0]))

    def _batches(self, scaling: Scaling | None) -> Iterator[tuple[Array, Array]]:
        """The converted points with their extent. Without a scaling they are only measured."""
        self._strayed = Report(STRAYED, "point")

        def numbered() -> Iterator[tuple[int, Array]]:
            done = 0
            for points in self._cloud.batches(self._compress):
                yield done, points
                advance_to(done := done + len(points))

        with progress_bar(self._cloud.count, " points", self._path) as advance_to:
            converted = overlapped(partial(self._batch, scaling), numbered(), threads=2)
            for points, extent, strays in converted:
                for first, count, point in strays:
                    told = [] if self._strayed.count else [self._job.conversion.why_strayed(point)]
                    self._strayed.add(count, [f"point {first + 1}: {cause}" for cause in told])
                yield points, extent

    def _batch(
        self, scaling: Scaling | None, batch: tuple[int, Array]
    ) -> tuple[Array, Array, list[tuple[int, int, tuple[float, ...]]]]:
        (done, points), job = batch, self._job
        extents, strays = [], []
        for start in range(0, len(points), _SLICE):
            part = points[start : start + _SLICE]
            inputs = job.inputs(self._old.load(part))
            results, strayed = run_quietly(job.conversion, inputs)
            if np.isnan(results[0].min()):
                i = int(np.isnan(results[0]).argmax())
                cause = job.conversion.why_failed(tuple(float(row[i]) for row in inputs))
                x, y, z = self._old.load(part[i : i + 1])[:, 0]
                raise _Failure(
                    f"point {done + start + i + 1} ({x:.12g}, {y:.12g}, {z:.12g}): {cause}"
                )
            if strayed:
                first, count, point = strayed
                strays.append((done + start + first, count, point))
            results = job.ordered(results)
            extents.append(scaling.store(results, part) if scaling else _extent(np.array(results)))
        return points, _extent(np.concatenate(extents).T), strays

    def _tell(self, scaling: Scaling, steps: Array) -> None:
        cloud = self._cloud
        scales = ", ".join(f"{scale:g}" for scale in scaling.scales)
        say(f"{counted(cloud.count, 'point')} converted, with the scales {scales}")
        for axis in np.compress(is_coarser(scaling, steps), list("XYZ")):
            say(f"warning: {axis} spans too much for 32 bits at the input's resolution")
        if cloud.overruled_count is not None:
            other = f"{cloud.overruled_count:,}"
            say(f"warning: the header's legacy count of points wins over its other one, {other}")
        if any(map(is_index, cloud.before + cloud.after)):
            say("the spatial index is left out, as it holds for the old coordinates only")
        if cloud.header.point_format.id in _WAVEFORM_FORMATS:
            say("warning: the directions of the waveforms stay along the old axes")
        self._strayed.tell()


def _extent(values: Array) -> Array:
    return np.array([values.min(axis=1), values.max(axis=1)])
