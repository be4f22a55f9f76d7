"""The choice among operations under pyproj's own conventions, for `compat.pyproj`."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from ..._core.chain import Chain
from ..._core.conversion import Conversion
from ..._core.errors import UnsupportedError
from ..._core.nesting import Nesting, branch
from ..._core.steps import EPOCH, HEIGHT, XYZ, Port, lat_lon
from ..recipe import WITHOUT_EPOCH, End, Recipe
from .candidates import Candidate
from .choice import choose, failing
from .crs import Crs
from .library import data_folders, pyproj
from .search import no_operation, recipe_of, search


class PyprojChoice(NamedTuple):
    """The operations among which a pyproj Transformer chooses, and their two ends."""

    source: Crs
    target: Crs
    candidates: list[Candidate]
    always_xy: bool

    def conversion(self, inverse: bool, count: int) -> Conversion:
        """With three inputs, or with a time as the fourth."""
        start, end = (self.target, self.source) if inverse else (self.source, self.target)
        timeless = count == WITHOUT_EPOCH
        branches = {}
        for candidate in self.candidates:
            chain = Chain()
            try:
                recipe = recipe_like_pyproj(candidate.text)
                recipe.add_to(chain, inverse, _end(start), _end(end), timeless=timeless)
            except ValueError as error:
                if candidate.has_grid:  # its points would go on to the next operation
                    raise UnsupportedError(error) from None
                branches[candidate] = failing(str(error))
            else:
                branches[candidate] = branch(chain.steps, count)
        steps = choose(branches, start, end, in_authority_order=True)
        inputs, outputs = self._ports(start), self._ports(end)
        return Nesting(steps, list(inputs) if timeless else [*inputs, EPOCH], outputs)

    def _ports(self, crs: Crs) -> tuple[Port, ...]:
        ports = (*lat_lon(crs.axes[0].unit), HEIGHT) if crs.geographic else XYZ
        a, b, c = (ports[column] for column in _end(crs).columns)
        return (b, a, c) if self.always_xy and crs.northing_first else (a, b, c)


def recipe_like_pyproj(text: str) -> Recipe:
    """With the grids in pyproj's folders."""
    return recipe_of(text, data_folders())


def can_follow(options: Mapping[str, Any]) -> bool:
    """Whether we know how PROJ chooses under these arguments of `from_crs`."""
    is_plain = not options.get("force_over") and options.get("only_best") is None
    return bool(options) and is_plain and options.get("accuracy") != 0


def plan_like_pyproj(
    crs_from: Any,
    crs_to: Any,
    *,
    always_xy: bool = False,
    area_of_interest: Any = None,
    authority: str | None = None,
    accuracy: float | None = None,
    allow_ballpark: bool | None = None,
    **_: Any,
) -> PyprojChoice:
    """From arguments of `pyproj.Transformer.from_crs` that pass `can_follow`."""
    library = pyproj()
    source, target = (Crs(library.CRS.from_user_input(crs)) for crs in (crs_from, crs_to))
    if "rad" in (source.axes[0].unit, target.axes[0].unit):
        raise UnsupportedError("pyproj's angles in a system of radians depend on the operation")
    offer = search(
        source,
        target,
        lambda _: False,
        area_of_interest=area_of_interest,
        authority=authority,
        accuracy=accuracy,
        allow_ballpark=allow_ballpark is None or allow_ballpark,
    )
    if not offer.usable:
        raise no_operation(source, target)
    return PyprojChoice(source, target, offer.usable, always_xy)


def _end(crs: Crs) -> End:
    """Latitude and longitude go to their usual columns. All else keeps the authority's order."""
    return End((1, 0, 2) if crs.geographic and crs.swapped else (0, 1, 2))
