"""pyproj's Transformer, Proj and Geod, with geodcore's kernels for the arithmetic.

    from geodcore.compat.pyproj import Transformer  # in your own code
    geodcore.compat.pyproj.patch()  # for every library that is built on pyproj

pyproj's conventions hold here, not geodcore's. What geodcore cannot compile, pyproj runs.
"""

from contextlib import AbstractContextManager
from typing import TYPE_CHECKING, Any

from ._pyproj import factors, geod, links, own, patching, transformer

if TYPE_CHECKING:
    from pyproj import Geod as _Geod
    from pyproj import Proj as _Proj
    from pyproj import Transformer as _Transformer
else:
    _Geod, _Proj, _Transformer = own.Geod, own.Proj, own.Transformer

__all__ = ["Geod", "Proj", "Transformer", "patch"]


def patch() -> AbstractContextManager[None]:
    """Make pyproj's own `Transformer`, `Proj` and `Geod` compute on geodcore's kernels.

    It holds at once, in all threads of this process, and also for libraries that were imported and
    objects that were built before. Calling it again does no harm.

    Returns:
        A context manager, which you need not use. At its end the patch is undone, unless another
        call still holds.

    Examples:
        >>> import pyproj
        >>> from geodcore.compat.pyproj import patch
        >>> with patch():
        ...     [round(v, 2) for v in pyproj.Proj("EPSG:32632")(12, 55)]
        [691875.63, 6098907.83]
    """
    return patching.Patch()


def _member(owner: str, compiled: Any) -> Any:
    """Names a method, so that a pickle can find it."""
    compiled.__module__, compiled.__qualname__ = __name__, f"{owner}.{compiled.__name__}"
    return compiled


class Transformer(_Transformer):
    """A `pyproj.Transformer` that gives the same results, faster.

    Build it with `from_crs` or `from_pipeline`. Arguments, units and errors are pyproj's.

    Examples:
        >>> from geodcore.compat.pyproj import Transformer
        >>> to_utm = Transformer.from_crs("EPSG:4326", "EPSG:32632", always_xy=True)
        >>> [round(v, 2) for v in to_utm.transform(12, 55)], to_utm.native
        ([691875.63, 6098907.83], True)
    """

    @staticmethod
    def from_crs(
        crs_from: Any,
        crs_to: Any,
        always_xy: bool = False,
        area_of_interest: Any = None,
        authority: str | None = None,
        accuracy: float | None = None,
        allow_ballpark: bool | None = None,
        force_over: bool = False,
        only_best: bool | None = None,
    ) -> "Transformer":
        """As pyproj's: it chooses the operations between two systems, from the grids that it has.

        Examples:
            >>> from geodcore.compat.pyproj import Transformer
            >>> to_utm = Transformer.from_crs("EPSG:4326", "EPSG:32632")
            >>> [round(v, 2) for v in to_utm.transform(55, 12)]  # in EPSG's order: latitude first
            [691875.63, 6098907.83]
        """
        choice = area_of_interest, authority, accuracy, allow_ballpark, force_over, only_best
        ours: Transformer = links.from_crs(Transformer, crs_from, crs_to, always_xy, *choice)
        return ours

    @staticmethod
    def from_pipeline(proj_pipeline: str, always_xy: bool = False) -> "Transformer":
        """As pyproj's: it takes a PROJ string, or an operation's code, name, WKT or PROJJSON.

        `always_xy` needs pyproj 3.8 or later.

        Examples:
            >>> from geodcore.compat.pyproj import Transformer
            >>> to_utm = Transformer.from_pipeline("+proj=utm +zone=32 +ellps=GRS80")
            >>> [round(v, 2) for v in to_utm.transform(12, 55)]
            [691875.63, 6098907.83]
        """
        options = {"always_xy": True} if always_xy else {}
        ours = Transformer.__new__(Transformer)
        vars(ours).update(vars(own.from_pipeline(proj_pipeline, **options)))
        return ours

    @staticmethod
    def from_proj(
        proj_from: Any, proj_to: Any, always_xy: bool = False, area_of_interest: Any = None
    ) -> "Transformer":
        """As pyproj's, which has deprecated it in favour of `from_crs`.

        Examples:
            >>> from geodcore.compat.pyproj import Transformer
            >>> to_utm = Transformer.from_proj("EPSG:4326", "EPSG:32632", always_xy=True)
            >>> [round(v, 2) for v in to_utm.transform(12, 55)]
            [691875.63, 6098907.83]
        """
        source, target = (
            (proj if isinstance(proj, _Proj) else _Proj(proj)).crs for proj in (proj_from, proj_to)
        )
        return Transformer.from_crs(source, target, always_xy, area_of_interest)

    @property
    def native(self) -> bool:
        """True if geodcore does the arithmetic, and False if pyproj does.

        Examples:
            >>> from geodcore.compat.pyproj import Transformer
            >>> Transformer.from_pipeline("+proj=utm +zone=32").native
            True
            >>> Transformer.from_pipeline("+proj=healpix").native
            False
        """
        ways = links.link_of(self).shared.ways
        return ways.is_idle or ways.way(inverse=False) is not None

    transform = _member("Transformer", transformer.new_transform())
    itransform = transformer.itransform
    get_last_used_operation = transformer.get_last_used_operation

    def __reduce__(self) -> tuple[Any, ...]:
        if options := links.options_of(self):
            return Transformer.from_crs, tuple(options.values())
        text, *others = vars(self._transformer_maker).values()
        return Transformer.from_pipeline, (text.decode(), *filter(None, others))


class Proj(_Proj, Transformer):
    """A `pyproj.Proj` that gives the same results, faster, and takes the same arguments.

    Examples:
        >>> from geodcore.compat.pyproj import Proj
        >>> utm = Proj(proj="utm", zone=32, ellps="WGS84")
        >>> [round(v, 2) for v in utm(12, 55)], utm.native
        ([691875.63, 6098907.83], True)
    """

    get_factors = factors.get_factors


class Geod(_Geod):
    """A `pyproj.Geod` that gives the same results, faster, and takes the same arguments.

    Examples:
        >>> from geodcore.compat.pyproj import Geod
        >>> geod = Geod(ellps="WGS84")
        >>> [round(v, 3) for v in geod.inv(0, 0, 90, 0)]
        [90.0, -90.0, 10018754.171]
    """

    inv, fwd = (_member("Geod", method) for method in geod.new_inv_and_fwd())
    line_length = geod.line_length
    line_lengths = geod.line_lengths
    polygon_area_perimeter = geod.polygon_area_perimeter
