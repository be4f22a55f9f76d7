"""Reads an angle as people type it."""

import math
import re

from ..._core.units import UNITS, ratio

_LOOKALIKES = str.maketrans(
    dict.fromkeys("−–‐‑—", "-")
    | dict.fromkeys("′’‘´`ʹ", "'")
    | dict.fromkeys("″”“ʺ", '"')
    | dict.fromkeys("º˚", "°")
    | {",": "."}
)
_NUMBER = r"([0-9]+\.?[0-9]*|\.[0-9]+)"


def _fields(first: str, second: str, third: str) -> str:
    """Up to three numbers, each followed by its mark. The last mark may be left out."""
    return (
        rf"{_NUMBER} ?(?:{first})"
        rf"(?: ?{_NUMBER}(?: ?(?:{second})(?: ?{_NUMBER}(?: ?(?:{third}))?)?)?)?"
    )


# Pattern, unit, and how many of each field make the one before. None is a bare number.
_NOTATIONS = (
    (r"((?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[-+]?[0-9]+)?)", None, 1),
    (rf"{_NUMBER} {_NUMBER}(?: {_NUMBER})?", "deg", 60),
    (rf"{_NUMBER} ?: ?{_NUMBER}(?: ?: ?{_NUMBER})?", "deg", 60),
    (_fields("°|d|deg| ", "'|m|min", '"|s|sec'), "deg", 60),
    (_fields("h", "'|m|min", '"|s|sec'), "hour", 60),
    (_fields("g|gr|gon|grad", "c", "cc"), "gon", 100),
    (rf"{_NUMBER} ?rad", "rad", 1),
)
# 0.342 048 17 rad
_GROUPED_DECIMALS = r"\.(?:[0-9]{3} )+[0-9]{1,3}(?= ?[°dghr])"


def read_angle(text: str, unit: str = "deg", bare: str = "deg") -> tuple[float, str]:
    """The angle in `unit`, and its N, S, E, W or "". A plain number is in `bare`, or "packed"."""
    try:
        return _read(" ".join(text.translate(_LOOKALIKES).replace("''", '"').split()), unit, bare)
    except ValueError as error:
        raise ValueError(f"cannot read the angle {text!r}: {error}") from None


def _read(text: str, unit: str, bare: str) -> tuple[float, str]:
    hemisphere, text = _split_hemisphere(text)
    sign = text[:1] if text[:1] in ("+", "-") else ""
    text = text[len(sign) :].strip().lower()
    if sign and hemisphere and (sign == "-") != (hemisphere in "SW"):
        raise ValueError(f"the sign {sign} contradicts the hemisphere {hemisphere}")
    text = re.sub(_GROUPED_DECIMALS, lambda match: match[0].replace(" ", ""), text)
    if bare == "packed":
        text, bare = _unpacked(text), "deg"

    for pattern, written_unit, base in _NOTATIONS:
        if match := re.fullmatch(pattern, text):
            numerator, denominator = ratio(UNITS[written_unit or bare], UNITS[unit])
            value = _join([field for field in match.groups() if field], base)
            value = value * numerator / denominator
            break
    else:
        raise ValueError("expected a form like 46.3836, 46°23'01.1\"N, 1h18m23.5s or 21g77c54cc")
    if hemisphere in ("N", "S") and value > UNITS[unit].pole:
        raise ValueError("it lies beyond the pole")
    return -value if sign == "-" or hemisphere in ("S", "W") else value, hemisphere


def _unpacked(text: str) -> str:
    """D.MMSS as D MM SS. Anything but a plain number is left as it is."""
    if not re.fullmatch(r"[0-9]*\.[0-9]+", text):
        return text
    degrees, digits = text.split(".")
    digits = digits.ljust(4, "0")
    return f"0{degrees} {digits[:2]} {digits[2:4]}.{digits[4:]}"


def _split_hemisphere(text: str) -> tuple[str, str]:
    if text[:1].upper() in ("N", "S", "E", "W"):
        return text[0].upper(), text[1:].strip()
    # The s of 18m23s, or the S of 18M23S, means seconds.
    seconds = re.search(r"(m|min) ?[0-9.]+ ?s$|(M|MIN) ?[0-9.]+ ?S$", text)
    if re.search(r"(?i)(?:[^a-z]|[dmsgch]|gon)[nsew]$", text) and not seconds:
        return text[-1].upper(), text[:-1].strip()
    return "", text


def _join(fields: list[str], base: int) -> float:
    if not all(field.isdigit() for field in fields[:-1]):
        raise ValueError("only the last number may have decimals")
    total = 0.0
    for field, name in zip(fields, ("", "minutes", "seconds"), strict=False):
        if name and float(field) >= base:
            raise ValueError(f"the {name} must be less than {base}, not {field}")
        total = total * base + float(field)
    if not math.isfinite(total):
        raise ValueError("it is too large")
    return float(total / base ** (len(fields) - 1))
