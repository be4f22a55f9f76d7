"""A PROJ string, run on geodcore's kernels."""

import os
from collections.abc import Iterable
from functools import cached_property
from numbers import Integral
from operator import attrgetter

from .._core import checks
from .._core.conversion import Conversion
from .._core.frozen import Frozen
from .._core.types import Out, Triple, Values
from .._core.warning import AccuracyWarning, warn
from .._native import Memo, shortcut
from .._operations.parameters import Version
from .recipe import WITH_EPOCH, WITHOUT_EPOCH, Recipe


class Pipeline(Frozen):
    """Runs a PROJ string, of one step or a whole pipeline, in one pass and without PROJ.

    The string means what it means in PROJ, with its own axis order and units. So longitude comes
    first, unless the string swaps the axes. An end that PROJ has in radians takes and gives
    degrees, as in pyproj.

    Args:
        text: The PROJ string.
        grids: Folders in which to look first for the grids that the string names.
        proj_version: The version of the PROJ that wrote the string, such as (9, 8). It matters to
            +proj=eqc on an ellipsoid, which PROJ 9.8 changed.

    Attributes:
        grids: The folders, as absolute paths.
        proj_version: The major and the minor number, or None.

    Raises:
        ValueError: The string is malformed, or a parameter is missing or impossible.
        FileNotFoundError: A grid is missing. The message says how to get it.
        UnsupportedError: The string has a step or a parameter that geodcore does not model.

    Warns:
        AccuracyWarning: `proj_version` matters to a step and was not given, so the step has its
            older meaning.

    Examples:
        >>> import geodcore as gc
        >>> utm = gc.Pipeline("+proj=utm +zone=32 +ellps=GRS80")
        >>> [round(v, 2) for v in utm.forward(12, 55)]
        [691875.63, 6098907.83, 0.0]
    """

    grids: tuple[str, ...]
    proj_version: Version | None
    _recipe: Recipe
    _needs_epoch: bool

    def __init__(
        self,
        text: str,
        *,
        grids: Iterable[str | os.PathLike[str]] = (),
        proj_version: tuple[int, ...] | None = None,
    ) -> None:
        text, folders = checks.text("text", text), checked_folders(grids)
        version = _checked_version(proj_version)
        recipe = Recipe(text, folders, version)
        arguments = {"text": text, "grids": folders, "proj_version": version}
        self._freeze(arguments, _recipe=recipe, _needs_epoch=recipe.needs_epoch)
        # Compile it now, so that any error comes now.
        self._forward.get(WITH_EPOCH if recipe.needs_epoch else WITHOUT_EPOCH)
        for doubt in recipe.doubts:
            warn(AccuracyWarning(doubt))

    @shortcut(attrgetter("_plain_forward"), "self")
    def forward(
        self,
        a: Values,
        b: Values,
        c: Values = 0.0,
        epoch: Values = None,
        *,
        out: Out = None,
        workers: int = 1,
    ) -> Triple:
        """Run the steps, from the first to the last.

        Args:
            a, b, c: The three coordinates in the string's own order and units, as numbers or arrays
                that broadcast.
            epoch: The decimal year or the date of each point. A step that depends on time needs it.
            out: Three float64 arrays to fill. They may be the inputs.
            workers: The number of threads, or -1 for one on each core.

        Returns:
            The three coordinates that the last step gives.

        Raises:
            ValueError: A step depends on time, and there is no `epoch`.

        Warns:
            DomainWarning: Some points could not be converted, and give NaN.

        Examples:
            >>> import geodcore as gc
            >>> to_ecef = gc.Pipeline("+proj=cart +ellps=WGS84")
            >>> [round(v, 2) for v in to_ecef.forward(8, 47, 500)]  # longitude first
            [4315616.67, 606520.37, 4642130.47]
        """
        values = (a, b, c) if epoch is None else (a, b, c, epoch)
        return self._forward.get(len(values)).run(values, out, workers)

    @shortcut(attrgetter("_plain_inverse"), "self")
    def inverse(
        self,
        a: Values,
        b: Values,
        c: Values = 0.0,
        epoch: Values = None,
        *,
        out: Out = None,
        workers: int = 1,
    ) -> Triple:
        """Run the inverse of each step, from the last to the first.

        Args:
            a, b, c, epoch, out, workers: As in `forward`, but the coordinates are those that
                `forward` gives.

        Returns:
            The three coordinates that the first step takes.

        Raises:
            ValueError: A step has no inverse, or it depends on time and there is no `epoch`.

        Warns:
            DomainWarning: Some points could not be converted, and give NaN.

        Examples:
            >>> import geodcore as gc
            >>> utm = gc.Pipeline("+proj=utm +zone=32 +ellps=GRS80")
            >>> [round(v, 6) for v in utm.inverse(691875.63, 6098907.83)]
            [12.0, 55.0, 0.0]
        """
        values = (a, b, c) if epoch is None else (a, b, c, epoch)
        return self._inverse.get(len(values)).run(values, out, workers)

    @property
    def definition(self) -> str:
        """The PROJ string, as it was given.

        Examples:
            >>> import geodcore as gc
            >>> gc.Pipeline("+proj=utm +zone=32").definition
            '+proj=utm +zone=32'
        """
        return str(self._arguments["text"])

    @cached_property
    def _forward(self) -> "Memo[Conversion]":
        return Memo(lambda count: self._conversion(False, count))

    @cached_property
    def _inverse(self) -> "Memo[Conversion]":
        return Memo(lambda count: self._conversion(True, count))

    @cached_property
    def _plain_forward(self) -> Conversion:
        return self._forward.get(WITHOUT_EPOCH)

    @cached_property
    def _plain_inverse(self) -> Conversion:
        return self._inverse.get(WITHOUT_EPOCH)

    def _conversion(self, inverse: bool, count: int) -> Conversion:
        if self._needs_epoch and count == WITHOUT_EPOCH:
            raise ValueError(
                "this pipeline has a step that depends on time, so it needs an epoch: the "
                "decimal year at which the coordinates hold"
            )
        return self._recipe.conversion(inverse, count)


def _checked_version(version: object) -> Version | None:
    """The major and minor numbers. A third may follow, as in pyproj.PROJ_VERSION."""
    if version is None:
        return None
    wanted = f"proj_version must be two whole numbers, such as (9, 8), not {version!r:.80}"
    if not isinstance(version, tuple | list) or not all(isinstance(n, Integral) for n in version):
        raise TypeError(wanted)
    if len(version) not in (2, 3) or min(version) < 0:
        raise ValueError(wanted)
    return int(version[0]), int(version[1])


def checked_folders(grids: object) -> tuple[str, ...]:
    """Absolute, so that a pickle finds them from any working directory. One may stand alone."""
    folders = (grids,) if isinstance(grids, str | os.PathLike) else grids
    if isinstance(folders, Iterable):
        folders = tuple(folders)
        if all(isinstance(folder, str | os.PathLike) for folder in folders):
            return tuple(os.path.abspath(folder) for folder in folders)
    raise TypeError(f"grids must be the paths of folders, not {grids!r}")
