"""The parameters of one step of a PROJ string, and a record of which were read."""

import math
import re
from collections.abc import Mapping
from typing import TypeVar

from .._core.errors import UnsupportedError
from .._ellipsoid import Ellipsoid
from .proj_names import DATUMS, ELLIPSOIDS

T = TypeVar("T")
Version = tuple[int, int]  # of PROJ, such as (9, 8)

_MOST_QUOTED = 80  # characters of a value in a message
_UNSIGNED = r"(?:\d++\.?+\d*+|\.\d++)(?:[eE][-+]?\d++)?+"
_NUMBER = rf"[-+]?{_UNSIGNED}"
_SEXAGESIMAL = (
    rf"([-+]?)(?=[\d.])(?:({_UNSIGNED})(?:[dD°]|(?![\d.'\"])))?"
    rf"(?:({_UNSIGNED})(?:'|(?![\d.\"])))?(?:({_UNSIGNED})\"?)?([NnEeSsWw]?)"
)
# PROJ's keys for an ellipsoid's shape, in its order of precedence, and ours.
_SHAPES = {"rf": "inverse_flattening", "f": "f", "es": "e2", "e": "e", "b": "b"}
_SPHERES = ("R_A", "R_V", "R_a", "R_g", "R_h", "R_lat_a", "R_lat_g", "R_C")
ELLIPSOID_KEYS = ("R", "ellps", "a", *_SHAPES, *_SPHERES)
_LEAST_POLAR_RADIUS = 1000  # in ELLIPSOIDS, a smaller shape is an inverse flattening


def as_number(text: str) -> float:
    """A plain decimal number, or NaN."""
    return float(text) if re.fullmatch(_NUMBER, text, re.ASCII) else math.nan


def as_degrees(text: str) -> float:
    """An angle as PROJ spells it (46.5, 7d26'22.5"E, 0.3r), or NaN."""
    if text.endswith(("r", "R")):
        return math.degrees(as_number(text[:-1]))
    match = re.fullmatch(_SEXAGESIMAL, text, re.ASCII)
    if not match or (match[1] and match[5]):  # PROJ would drop the sign of -10E
        return math.nan
    degrees, minutes, seconds = (float(part or 0) for part in match.group(2, 3, 4))
    size = degrees + (minutes * 60 + seconds) / 3600
    return -size if (match[1] or match[5].upper()) in ("-", "S", "W") else size


class Parameters:
    """A parameter that is absent gives the default. Without a default, it is required.

    `values` has "" for a key that stands alone. Whoever builds the step reads or ignores each key,
    which puts it in `read`. `Recipe` then refuses any key that is not there. `proj_version` is that
    of the PROJ which wrote the string. If it is None and would matter, the step adds to `doubts`.
    """

    def __init__(
        self, name: str, values: Mapping[str, str], proj_version: Version | None = None
    ) -> None:
        self.name, self.proj_version = name, proj_version
        self.doubts: list[str] = []
        self._values = dict(values)
        self.read: set[str] = set()
        if "datum" in values:
            self._values = self.named("datum", DATUMS) | self._values

    def as_step(self, name: str, *, without: str) -> "Parameters":
        """The same keys but one, for a step inside this one. What it reads counts as read here."""
        values = {key: value for key, value in self._values.items() if key != without}
        inner = Parameters(name, values, self.proj_version)
        inner.read, inner.doubts = self.read, self.doubts
        return inner

    def has(self, key: str) -> bool:
        """Whether the key is given. This does not count as reading it."""
        return key in self._values

    def ignore(self, *keys: str) -> None:
        """Accept keys that have no effect on this step in PROJ either."""
        self.read.update(keys)

    def text(self, key: str, default: str | None = None) -> str:
        self.read.add(key)
        value = self._values.get(key, default)
        if value is None:
            raise ValueError(f"+proj={self.name} needs +{key}")
        return value

    def flag(self, key: str) -> bool:
        if self.text(key, "").lower() not in ("", "t", "true"):  # PROJ takes some "false" as true
            raise self.invalid(key, "given without a value, or left out")
        return self.has(key)

    def number(self, key: str, default: float | None = None) -> float:
        if default is not None and not self.has(key):
            return default
        return self._finite(key, as_number(self.text(key)), "a finite number")

    def numbers(self, key: str) -> list[float]:
        parts = self.text(key).split(",")
        return [self._finite(key, as_number(part), "numbers with commas between") for part in parts]

    def angle(self, key: str, default: float | None = None) -> float:
        """In degrees."""
        if default is not None and not self.has(key):
            return default
        return self._finite(key, as_degrees(self.text(key)), "an angle, as in 46.5 or 7d26'22\"E")

    def named(self, key: str, choices: Mapping[str, T]) -> T:
        if self.text(key) not in choices:
            raise self.invalid(key, f"one of {', '.join(choices)}")
        return choices[self.text(key)]

    def scale(self, default: float = 1.0) -> float:
        """+k_0, or its older name +k."""
        self.ignore("k")
        key = "k_0" if self.has("k_0") else "k"
        scale = self.number(key, default)
        if scale <= 0:
            raise self.invalid(key, "greater than 0")
        return scale

    def ellipsoid(self) -> Ellipsoid:
        """+R overrules all else. +a and a shape each overrule +ellps. The default is GRS 80."""
        self.ignore(*ELLIPSOID_KEYS)
        if self.has("R"):
            return Ellipsoid(self.number("R"), f=0)
        key = next(filter(self.has, _SHAPES), None)
        if self.has("ellps"):
            base = _named_ellipsoid(*self.named("ellps", ELLIPSOIDS))
        elif key or self.has("a"):
            base = Ellipsoid(self.number("a"), f=0)
        elif self.has("no_defs"):
            raise ValueError(f"+proj={self.name} with +no_defs needs an ellipsoid")
        else:
            base = _named_ellipsoid(*ELLIPSOIDS["GRS80"])
        if key or self.has("a"):
            shape: dict[str, float] = {_SHAPES[key]: self.number(key)} if key else {"f": base.f}
            base = Ellipsoid(self.number("a", base.a), **shape, name="")
        sphere = next(filter(self.has, _SPHERES), None)
        return Ellipsoid(self._radius(sphere, base), f=0) if sphere else base

    def invalid(self, key: str, wanted: str) -> ValueError:
        """The error for a value that PROJ's definition does not allow."""
        value = self._values.get(key, "")[:_MOST_QUOTED]
        return ValueError(f"+{key} of +proj={self.name} must be {wanted}, not {value!r}")

    def unsupported(self, key: str, reason: str = "") -> UnsupportedError:
        """The error for a parameter, or a value of it, that we do not model."""
        given = f"+{key}={self._values.get(key, '')}".rstrip("=")[:_MOST_QUOTED]
        message = f"geodcore does not model {given} on +proj={self.name}"
        return UnsupportedError(f"{message}: {reason}" if reason else message)

    def _finite(self, key: str, value: float, wanted: str) -> float:
        if not math.isfinite(value):
            raise self.invalid(key, wanted)
        return value

    def _radius(self, key: str, ellipsoid: Ellipsoid) -> float:
        """Of the sphere that stands in for an ellipsoid. PROJ's series define the first two."""
        a, b, e2 = ellipsoid.a, ellipsoid.b, ellipsoid.e2
        means = {
            "R_A": a * (1 - e2 * (1 / 6 + e2 * (17 / 360 + e2 * 67 / 3024))),
            "R_V": a * (1 - e2 * (1 / 6 + e2 * (5 / 72 + e2 * 55 / 1296))),
            "R_a": (a + b) / 2,
            "R_g": math.sqrt(a * b),
            "R_h": 2 * a * b / (a + b),
        }
        if key in means:
            return means[key]
        if key == "R_C":
            raise self.unsupported(key, "give the radius as +R")
        lat = self.angle(key)
        if abs(lat) > 90:
            raise self.invalid(key, "a latitude")
        w2 = 1 - e2 * math.sin(math.radians(lat)) ** 2
        return a * (1 - e2 + w2) / (2 * w2**1.5) if key == "R_lat_a" else b / w2


def _named_ellipsoid(a: float, shape: float) -> Ellipsoid:
    if shape > _LEAST_POLAR_RADIUS:
        return Ellipsoid(a, b=shape)
    return Ellipsoid(a, inverse_flattening=shape)
