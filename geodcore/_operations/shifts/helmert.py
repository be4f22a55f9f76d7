"""The Helmert transformation of ECEF coordinates."""

from collections.abc import Iterable
from typing import Any

from ..._core import checks
from ..._core.chain import Chain
from ..._core.conversion import Conversion, Converting
from ..._core.steps import EPOCH, XYZ, vector
from ..._core.types import Out, Triple, Values
from ..._core.units import RADIAN, UNITS
from ..._native import kernels

CONVENTIONS = ("position_vector", "coordinate_frame")
_MODELS = ("epsg", "iers", "exact")
_INVERSES = ("exact", "first_order")
_DIRECTIONS = ("forward", *_INVERSES, "transposed")  # numbered as in src/shifts/helmert.pxd
_TO_RADIANS = {name: unit.constants["to_radians"] for name, unit in UNITS.items()}
_TO_RADIANS["mas"] = _TO_RADIANS["arcsec"] / 1000
_ZERO = (0.0, 0.0, 0.0)


class Helmert(Converting):
    """A similarity transformation of ECEF coordinates, with 3, 7 or 14 parameters.

    `translation` is in metres, `rotation` in `rotation_unit` (an angle unit, or "mas") and
    `scale` in parts per million. The rates are per year from `reference_epoch`, a decimal year.
    With a `pivot`, rotation and scale act about that point (Molodensky-Badekas).

    Any rotation needs a `convention`: "position_vector" (IERS, IGN) or "coordinate_frame", whose
    signs are opposite. With T, D and R for translation, scale and rotation, `model` is:

    - "epsg": V = T + (1 + D)(U + R×U)
    - "iers": V = T + (1 + D) U + R×U (IGN ALG0013)
    - "exact": V = T + (1 + D) M U, with the full rotation matrix M, as PROJ's +exact

    >>> ntf_to_wgs84 = Helmert((-168, -60, 320))
    >>> ntf_to_wgs84.forward(4201000, 169000, 4780000)
    (4200832.0, 168940.0, 4780320.0)
    """

    translation: tuple[float, ...]
    rotation: tuple[float, ...]
    scale: float
    convention: str | None
    model: str
    rotation_unit: str
    pivot: tuple[float, ...] | None
    translation_rate: tuple[float, ...]
    rotation_rate: tuple[float, ...]
    scale_rate: float
    reference_epoch: float | None
    _needs_epoch: bool
    _is_null: bool

    def __init__(
        self,
        translation: Iterable[float] = _ZERO,
        rotation: Iterable[float] = _ZERO,
        scale: float = 0.0,
        *,
        convention: str | None = None,
        model: str = "epsg",
        rotation_unit: str = "arcsec",
        pivot: Iterable[float] | None = None,
        translation_rate: Iterable[float] = _ZERO,
        rotation_rate: Iterable[float] = _ZERO,
        scale_rate: float = 0.0,
        reference_epoch: float | None = None,
    ) -> None:
        translation = checks.numbers("translation", translation, 3)
        rotation = checks.numbers("rotation", rotation, 3)
        scale = checks.number("scale", scale)
        translation_rate = checks.numbers("translation_rate", translation_rate, 3)
        rotation_rate = checks.numbers("rotation_rate", rotation_rate, 3)
        scale_rate = checks.number("scale_rate", scale_rate)
        if scale <= -1e6:
            raise ValueError(f"scale must be more than -1e6 parts per million, not {scale!r}")
        if convention is not None:
            convention = checks.choice("convention", convention, CONVENTIONS)
        elif any(rotation + rotation_rate):
            raise ValueError(
                "a rotation needs a convention, 'position_vector' or 'coordinate_frame': their "
                "signs are opposite, and the wrong one can cost metres"
            )
        has_rates = any((*translation_rate, *rotation_rate, scale_rate))
        if reference_epoch is not None:
            reference_epoch = checks.number("reference_epoch", reference_epoch)
        elif has_rates:
            raise ValueError("rates need a reference_epoch, the decimal year they count from")
        arguments = {
            "translation": translation,
            "rotation": rotation,
            "scale": scale,
            "convention": convention,
            "model": checks.choice("model", model, _MODELS),
            "rotation_unit": checks.choice("rotation_unit", rotation_unit, _TO_RADIANS),
            "pivot": None if pivot is None else checks.numbers("pivot", pivot, 3),
            "translation_rate": translation_rate,
            "rotation_rate": rotation_rate,
            "scale_rate": scale_rate,
            "reference_epoch": reference_epoch,
        }
        is_null = not (has_rates or any((*translation, *rotation, scale)))
        self._freeze(arguments, _needs_epoch=has_rates, _is_null=is_null)

    def forward(
        self,
        x: Values,
        y: Values,
        z: Values,
        epoch: Values = None,
        *,
        out: Out = None,
        workers: int = 1,
    ) -> Triple:
        """Transform points. With rates, `epoch` is needed: the decimal year of each point."""
        values = (x, y, z) if epoch is None else (x, y, z, epoch)
        return self._conversions.get("forward", len(values)).run(values, out, workers)

    def inverse(
        self,
        x: Values,
        y: Values,
        z: Values,
        epoch: Values = None,
        *,
        method: str = "exact",
        out: Out = None,
        workers: int = 1,
    ) -> Triple:
        """Undo `forward`, to 5 nm (IGN ALG0063).

        `method="first_order"` negates the parameters instead (ALG0013 bis). It is there to
        reproduce other programs: with a rotation of 1″ it is 0.2 mm off.
        """
        values = (x, y, z) if epoch is None else (x, y, z, epoch)
        direction = checks.choice("method", method, _INVERSES)
        return self._conversions.get(direction, len(values)).run(values, out, workers)

    def _conversion(self, direction: str, count: int) -> Conversion:
        if self._needs_epoch and count == 3:
            raise ValueError(
                "this Helmert transformation has rates, so it needs an epoch: the decimal year "
                "at which the coordinates hold"
            )
        chain = Chain()
        self._add_to(chain, direction)
        return Conversion(chain.steps, (*XYZ, EPOCH)[:count], XYZ)

    def _add_to(self, chain: Chain, direction: str) -> None:
        model = "iers" if direction == "first_order" else self.model
        to_radians = _TO_RADIANS[self.rotation_unit]
        constants: dict[str, Any] = {
            "translation": vector(self.translation),
            "rotation": vector(self.rotation, to_radians),
            "scale": self.scale / 1e6,
            "pivot": vector(self.pivot or _ZERO),
            "translation_rate": vector(self.translation_rate),
            "rotation_rate": vector(self.rotation_rate, to_radians),
            "scale_rate": self.scale_rate / 1e6,
            "reference_epoch": self.reference_epoch or 0.0,
            "position_vector": self.convention != "coordinate_frame",
            "scaled_rotation": model != "iers",
            "exact": model == "exact",
            "direction": _DIRECTIONS.index(direction),
            "radians": RADIAN.constants,
        }
        if self._needs_epoch:
            chain.add("helmert.transform", constants)
        else:
            chain.add_affine(kernels.helmert_affine(constants))
