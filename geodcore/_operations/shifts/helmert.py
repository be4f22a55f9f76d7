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
MILLION = 1e6  # a scale is in parts per million
_MODELS = ("epsg", "iers", "exact")
_INVERSES = ("exact", "first_order")
_DIRECTIONS = ("forward", *_INVERSES, "transposed")  # numbered as in src/shifts/helmert.pxd
_TO_RADIANS = {name: unit.constants["to_radians"] for name, unit in UNITS.items()}
_TO_RADIANS["mas"] = _TO_RADIANS["arcsec"] / 1000
_ZERO = (0.0, 0.0, 0.0)


class Helmert(Converting):
    """A similarity transformation of ECEF coordinates, with 3, 7 or 14 parameters.

    It takes a point U to V. With T, D and R for translation, scale and rotation, the models are:

    - "epsg": V = T + (1 + D)(U + R×U)
    - "iers": V = T + (1 + D) U + R×U (IGN ALG0013)
    - "exact": V = T + (1 + D) M U, with the full rotation matrix M, as PROJ's +exact

    Args:
        translation: The shifts along x, y and z, in metres.
        rotation: The angles about x, y and z, in `rotation_unit`.
        scale: The change of scale, in parts per million.
        convention: "position_vector" (IERS, IGN) or "coordinate_frame". Their rotations have
            opposite signs, so any rotation needs one of them.
        model: One of the three above.
        rotation_unit: "arcsec", "mas" for its thousandth, or any other unit of angle.
        pivot: The ECEF point about which rotation and scale act (Molodensky-Badekas), in metres. By
            default it is the Earth's centre.
        translation_rate, rotation_rate, scale_rate: How much each of the three changes in a year.
        reference_epoch: The decimal year from which the rates count.

    Attributes:
        translation, rotation, pivot, translation_rate, rotation_rate: Tuples of three floats, in
            the units above. `pivot` is None unless it was given.
        scale, scale_rate, convention, model, rotation_unit, reference_epoch: As they were given.

    Raises:
        ValueError: A rotation has no `convention`, or a rate has no `reference_epoch`.

    Examples:
        >>> import geodcore as gc
        >>> ntf_to_wgs84 = gc.Helmert((-168, -60, 320))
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
        translation: Iterable[float] = (0.0, 0.0, 0.0),
        rotation: Iterable[float] = (0.0, 0.0, 0.0),
        scale: float = 0.0,
        *,
        convention: str | None = None,
        model: str = "epsg",
        rotation_unit: str = "arcsec",
        pivot: Iterable[float] | None = None,
        translation_rate: Iterable[float] = (0.0, 0.0, 0.0),
        rotation_rate: Iterable[float] = (0.0, 0.0, 0.0),
        scale_rate: float = 0.0,
        reference_epoch: float | None = None,
    ) -> None:
        translation = checks.numbers("translation", translation, 3)
        rotation = checks.numbers("rotation", rotation, 3)
        scale = checks.number("scale", scale)
        translation_rate = checks.numbers("translation_rate", translation_rate, 3)
        rotation_rate = checks.numbers("rotation_rate", rotation_rate, 3)
        scale_rate = checks.number("scale_rate", scale_rate)
        if scale <= -MILLION:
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
        """Transform points.

        Args:
            x, y, z: ECEF coordinates in metres, as numbers or arrays that broadcast.
            epoch: The decimal year or the date of each point. It is needed if there are rates.
            out: Three float64 arrays to fill. They may be the inputs.
            workers: The number of threads, or -1 for one on each core.

        Returns:
            The transformed x, y and z, in metres.

        Raises:
            ValueError: There are rates, and no `epoch`.

        Warns:
            DomainWarning: Some points are infinite, and give NaN.

        Examples:
            >>> import geodcore as gc
            >>> wgs72 = gc.Helmert((0, 0, 4.5), (0, 0, 0.554), 0.219, convention="position_vector")
            >>> [round(v, 2) for v in wgs72.forward(3657660.66, 255768.55, 5201382.11)]
            [3657660.77, 255778.43, 5201387.75]
        """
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
        """Undo `forward`, to 5 nm (IGN ALG0063). Its errors and warnings are those of `forward`.

        Args:
            x, y, z, epoch, out, workers: As in `forward`.
            method: "exact", or "first_order", which negates the parameters instead (ALG0013 bis).
                That is there to reproduce other programs. With a rotation of 1″ it is 0.2 mm off.

        Returns:
            The x, y and z that `forward` takes to the given point, in metres.

        Examples:
            >>> import geodcore as gc
            >>> wgs72 = gc.Helmert((0, 0, 4.5), (0, 0, 0.554), 0.219, convention="position_vector")
            >>> [round(v, 2) for v in wgs72.inverse(3657660.774, 255778.430, 5201387.749)]
            [3657660.66, 255768.55, 5201382.11]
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
            "scale": self.scale / MILLION,
            "pivot": vector(self.pivot or _ZERO),
            "translation_rate": vector(self.translation_rate),
            "rotation_rate": vector(self.rotation_rate, to_radians),
            "scale_rate": self.scale_rate / MILLION,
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
