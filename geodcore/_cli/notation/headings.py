"""What a column's name says: which coordinate, which part of it, its unit and its sign."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from ..._core.units import UNITS
from . import words as known
from .units import METRES, PACKED
from .words import DOUBTFUL_PARTS, HEMISPHERES, MEANINGS, PARTS, UNIT_WORDS, plain

ANGLES = ("lat", "lon")
# How surely a word names its coordinate: as lat does, as gpslat or latitud, and as B.
BEST_RANK, LESSER_RANK, LETTER_RANK = 0, 1, 2
_LONGEST = 200  # characters of a heading that are read
_D = "(?:d{1,3}|(?<![a-z])g{1,3})"
_NOTATIONS = {
    "packed": rf"{_D}[.,_]m{{1,2}}[._]?s+|packed|\bhp\b",
    "ddmmss": rf"{_D}mmss(?:[.,_]?s+)?",
    "nmea": rf"{_D}mm[.,_]m+|(?:dd|gg)d?mm|nmea",
    "dd.mm": rf"{_D}[.,]mm+",
    "dms": rf"(?<![a-z]){_D}(?:[ :°_/-]+m{{1,2}}(?:[.,]m+)?(?:[ :'_/-]+s{{1,2}}(?:[.,]s+)?\"?)?"
    r"|'\"?)",
    "deg": rf"{_D}[.,]d+",
}
_EXPONENTS = (  # powers of ten such as 1e-7 and E7. The group is the exponent.
    r"(?:[x*/] ?)?(?<![0-9])(?:10?(?:\.0)?e|10 ?(?:\^|\*\*)|10(?=-))\(?[-+]?0?([1-9])\b",
    r"(?:(?<=lat)|(?<=lon)|(?<=lng)|(?<=long)|(?<=ude)|(?<=deg)|(?<=[_ (\[]))e-?([3-9])\b",
)
_WRITTEN_OUT = (  # such as x1000 and 0.001. The group has as many digits as the exponent says.
    r"(?:(?<![a-z])x ?|\* ?|1? ?/ ?|(?<=[(\[])(?=100))1(0+)\b",
    r"(?<![0-9])0[.,](0*1)\b",
)
_ABOVE = "(?:(?:above|over|uber|ueber|sobre|boven) (?:the |dem |el )?)?"
_SURFACES = {
    "ground": r"agl|(?:above|uber|ueber) (?:the )?(?:ground|grund|terrain)(?: level)?",
    "ellipsoid": rf"{_ABOVE}(?:ell|ellips?|ell?i[ps]s\w*oid\w*)|hae|ellh",
    "sea": rf"{_ABOVE}(?:(?:mean )?sea(?: ?level)?|[am]?msl|m?asl|hmsl|(?<=\w )geoide?$"
    r"|(?:m?u|uber|ueber|ue) (?:dem )?(?:m|a|nn|nhn)|mu ?m|munn|muem|um|(?:m?u )?meer\w*"
    r"|n?nn|nhn|ngf|ign ?69|m?s[nl]m|msnmm|m?nap|taw|m?aod|odn|ahd|or[dt]h?o(?:m\w+)?|normal"
    r"|(?:egm|navd|ngvd|dhhn|lhn|ln|evrf|cgvd) ?[0-9]*"
    r"|(?:niveau|nivel|livello) de\w*(?: la)? m\w+)",
}
_HEIGHTS = ("masl", "mamsl", "msnm", "mslm", "mum", "muem")  # which need no other word
_SURFACED = ("ellh", "hae", "hmsl")  # which also say what the height is above
_STEMS = sorted((w for w, m in MEANINGS.items() if m != "name" and len(w) > 2), key=len)[::-1]
_TAILS = {*UNIT_WORDS, *PARTS, *DOUBTFUL_PARTS, *known.FILLERS, *"dnew", "max", "msl"} - {"in"}
_GLUED = re.compile(
    rf"([a-z]*?)({'|'.join(w for w in _STEMS if w not in HEMISPHERES)})"
    rf"({'|'.join(_TAILS)}|(?:wgs|etrs|nad|e)?[0-9]+)?"
    r"|(utm|gps|coord|koord|point|pos|geo|map|grid)([xyzen])()"
    r"|()([xyzen])(utm|coord(?:inate)?|koord|pos|wert|[0-9]+)"
    rf"|()({'|'.join(w for w in (*PARTS, *DOUBTFUL_PARTS) if len(w) > 2)})([0-9])"
)


class Heading(NamedTuple):
    meaning: str = ""  # lat, lon, h, easting, northing, x, y, z or name
    rank: int = BEST_RANK  # among columns of one meaning, the lowest is taken
    part: str = ""  # min, sec, hemisphere or unit
    firm: bool = False  # the word for the part has no other sense
    unit: str = ""  # or notation
    power: int = 0  # of ten, by which the numbers are scaled one way or the other
    counts: str = ""  # N, S, E, W or down, where the heading names one direction
    signed: bool = False  # it also says that this direction is positive
    surface: str = ""  # that a height is above: sea, ellipsoid or ground
    others: tuple[str, ...] = ()  # the remaining words: lv95 for E_LV95
    notes: tuple[str, ...] = ()  # likewise, in brackets
    words: tuple[str, ...] = ()  # all of them

    def demoted(self) -> "Heading":
        """So that it gives way to a plainer heading of the same meaning."""
        return self._replace(rank=max(self.rank, LESSER_RANK))

    @property
    def qualifier(self) -> str:
        return "".join(self.others)

    @property
    def is_plain(self) -> bool:
        return not (self.others or self.part)

    @property
    def order(self) -> str:
        """For a heading like "lon, lat" or latlng, "xy" or "yx". X and Y tell nothing."""
        text = " ".join(self.words)
        east = re.search(r"lon|lng|la?e?nge\b|east|\be\b", text)
        north = re.search(r"lat|breite|north|\bn\b", text)
        return ("xy" if east.start() < north.start() else "yx") if east and north else ""


@lru_cache(maxsize=4096)
def read_heading(name: str, unit_row: str = "") -> Heading:
    """Each stage takes out what it understands. What is left becomes `others` and `notes`."""
    text = re.sub(r"^\s*[Nn]°", "nr ", plain(name[:_LONGEST]))
    if unit_row:
        text += f" ({plain(unit_row[:_LONGEST])})"
    text, notation = _without_notation(text)
    text, power = _without_power(text)

    outside, *brackets = re.split(r"[(\[{]", text, maxsplit=1)
    inside = "".join(brackets)
    as_written, notes = _words(outside), _words(inside)
    words = [piece for word in as_written for piece in _unglued(word)]
    heading = Heading(unit=notation, power=power, words=(*words, *notes))
    was_glued = words != as_written

    word = _coordinate_word(words)
    heading = _with_meaning(heading, word, words)
    if was_glued or notation not in ("", "deg"):
        heading = heading.demoted()
    if "".join(words) in _HEIGHTS:
        heading, words = heading._replace(meaning="h", rank=LESSER_RANK, surface="sea"), []
    elif heading.meaning in ("h", "z"):
        heading, words, notes = _with_surface(heading, word, words, notes)
    heading = _with_unit(heading, words, notes)
    heading = _with_part(heading, words, notes)
    heading = _with_direction(heading, words, notes, inside)

    if known.LESSER_FILLERS.intersection(words):
        heading = heading.demoted()
    _take(words, notes, known.FILLERS)
    _take(words, notes, known.LESSER_FILLERS)
    if word in known.SIZES:  # so that it counts only together with the other of the two
        words.append("nl")
    return heading._replace(others=tuple(words), notes=tuple(notes))


def coordinate_names(names: Iterable[str]) -> set[str]:
    """The coordinates that a line would name if it were the header."""
    found = set()
    for name in (name for name in names if len(name) <= 40):
        heading = read_heading(name)
        # A qualifier like lv95 names a system. Any other is more likely part of a title or a value.
        if re.fullmatch("([a-z]*[0-9]+[a-z]?)?", heading.qualifier):
            if not re.fullmatch("[A-Za-z][0-9]+", name.strip()):  # the name of a point
                found.add(heading.meaning)
        elif heading.meaning in ANGLES and heading.rank < LETTER_RANK and "_" in name:
            found.add(heading.meaning)
    return found - {"", "name"}


def is_unit(text: str) -> bool:
    heading = read_heading("lat", text)
    return bool(heading.unit or heading.part in ("min", "sec")) and not heading.notes


def unit_in(text: str, of_angle: bool) -> str:
    """The unit that a cell names, and nothing else."""
    heading = read_heading("lat" if of_angle else "h", text)
    units = (*UNITS, *PACKED, "dms") if of_angle else METRES
    return heading.unit if heading.unit in units and not heading.notes else ""


def _without_notation(text: str) -> tuple[str, str]:
    """The rest of the text, and the notation that a pattern such as DD.MMSS shows."""
    notation = ""
    for key, pattern in _NOTATIONS.items():
        text, found = re.subn(rf"(?i)(?:{pattern})(?![a-z])", " ", text)
        if found and not notation:
            notation = key
    # MM.mmm and min1 name a part, whatever its decimals or its number.
    text = re.sub(r"(?i)(?<![a-z])(?:(mm)[.,]m+|(ss)[.,]s+|(min|sec)[0-9])\b", r"\1\2\3", text)
    return text, notation


def _without_power(text: str) -> tuple[str, int]:
    """The rest of the text, and the power of ten that it names, or 0."""
    for pattern in _EXPONENTS:
        if match := re.search(pattern, text, re.IGNORECASE):
            return text.replace(match[0], " "), int(match[1])
    for pattern in _WRITTEN_OUT:
        if match := re.search(pattern, text, re.IGNORECASE):
            return text.replace(match[0], " "), len(match[1])
    return text, 0


def _with_meaning(heading: Heading, word: str, words: list[str]) -> Heading:
    """Takes out the word that names the coordinate, and any that says the same again."""
    meaning = MEANINGS.get(word, "")
    rank = LETTER_RANK if word in known.LETTERS else BEST_RANK
    heading = heading._replace(meaning=meaning, rank=rank)
    if word:
        words.remove(word)
    repeats = _take(words, [], [other for other in words if _says_again(other, meaning)])
    return heading.demoted() if repeats or word in known.LESSER_MEANINGS else heading


def _words(text: str) -> list[str]:
    text = re.sub(r"(?<![^\W_])(?:[^\W\d_]\.){2,}", lambda m: m[0].replace(".", "") + " ", text)
    text = re.sub(r"(?i)\b(deg(?:rees?)?)(?=(?:[new]|west|east|north|south)\b)", r"\1 ", text)
    words = []
    for word in re.findall(r"""[°"]|'(?![^\W\d_])|[^\W_]+""", text):
        if word.casefold() not in MEANINGS and word.casefold() not in PARTS:
            word = re.sub("(?<=[a-z0-9])(?=[A-Z][a-z])|(?<=[a-z])(?=[A-Z])", " ", word)
            word = re.sub("(?<=[A-Z])(?=[A-Z][a-z]{2})", " ", word)
        words += word.casefold().split()
    return words


def _unglued(word: str) -> list[str]:
    """A word like gpslat or LONMIN, in its pieces."""
    match = word not in MEANINGS and word not in PARTS and _GLUED.fullmatch(word)
    return [piece for piece in match.groups() if piece] if match else [word]


def _coordinate_word(words: list[str]) -> str:
    """The word that names the coordinate: lat in N_lat, and x in point_x."""

    def weakness(word: str) -> int:
        if MEANINGS[word] == "name":
            return 3
        if word in ("x", "y") and {"easting", "northing"} & {*words}:
            return 2
        if word == "z" and "h" in map(MEANINGS.get, words):
            return 2
        return 0 if MEANINGS[word] in ANGLES and word not in known.LETTERS else 1

    return min((word for word in words if word in MEANINGS), key=weakness, default="")


def _says_again(word: str, meaning: str) -> bool:
    """As the other word of X/Longitude, Z/Altitude and "point name" does."""
    if word in ("x", "y"):
        return meaning in (*ANGLES, "easting", "northing", word)
    if word == "z":
        return meaning in ("h", "z")
    return MEANINGS.get(word) == meaning and word not in (*known.LETTERS, *_SURFACED)


def _take(words: list[str], notes: list[str], table: Iterable[str]) -> list[str]:
    """Remove the words that are in a table, and return them, those in brackets first."""
    taken = [word for word in (*notes, *words) if word in table]
    for part in (words, notes):
        part[:] = [word for word in part if word not in taken]
    return taken


def _with_surface(
    heading: Heading, word: str, words: list[str], notes: list[str]
) -> tuple[Heading, list[str], list[str]]:
    """The heading, and the words and notes that are left."""
    for surface, phrase in _SURFACES.items():
        pattern = re.compile(rf"\b(?:{phrase})\b")
        texts = [" ".join([word, *part]) for part in (words, notes)]
        if any(map(pattern.search, texts)):
            rest, notes = (pattern.sub("", text).removeprefix(word).split() for text in texts)
            if surface == "ground" and rest != words:
                rest.append("agl")  # which makes it another column
            if surface == "ground" or len(words) - len(rest) > 2:
                heading = heading.demoted()
            return heading._replace(surface=surface), rest, notes
    return heading, words, notes


def _with_unit(heading: Heading, words: list[str], notes: list[str]) -> Heading:
    every, is_angle = heading.words, heading.meaning in ANGLES
    table = dict(UNIT_WORDS)
    if is_angle:
        table |= {"d": "deg", "g": "deg"}
    elif heading.meaning in ("h", "z"):
        table["'"] = "ft"
    if is_angle and "d" in words and every[0] == "d" and len(every) == 2:
        del table["d"]  # dlat is a difference
    degrees = next((i for i, w in enumerate(every) if table.get(w) in ("deg", "grad")), len(every))
    minutes = [w for w in every[degrees:] if "min" in (PARTS.get(w), DOUBTFUL_PARTS.get(w))]
    units = [table[word] for word in _take(words, notes, table)]
    unit = heading.unit or next((u for u in units if u != "deg"), "deg" if units else "")
    if is_angle and (minutes or unit == "dm") and not heading.unit:  # "degrees and minutes"
        unit = "dms"
        _take(words, notes, [*minutes, "and", "s", *(w for w in PARTS if PARTS[w] == "sec")])
    elif unit in ("m", "mm") and "deg" in units:
        unit = "deg"
    if unit == "grad" and known.GERMAN.intersection(every):
        unit = "deg"
    if unit == "ft" and _take(words, notes, ("us", "survey")):
        unit = "usft"
    elif unit == "ft" and _take(words, notes, ("international", "intl", "int")):
        unit = "ift"
    elif unit == "mi" and _take(words, notes, ("nautical",)):
        unit = "nmi"
    elif unit == "deg" and _take(words, notes, ("micro", "μ")):
        unit = "microdeg"
    if unit == "dms" or {"d", "g"} & set(every):
        heading = heading.demoted()
    return heading._replace(unit=unit)


def _with_part(heading: Heading, words: list[str], notes: list[str]) -> Heading:
    if heading.meaning in ("x", "y") and not heading.unit:
        if parts := _take(words, notes, [*PARTS, "min"]):
            return heading._replace(part=PARTS.get(parts[0], "min"), firm=parts[0] in PARTS)
        return heading
    if heading.meaning not in (*ANGLES, ""):
        if set(heading.words) in ({"n", "s"}, {"e", "w"}, {"e", "o"}, {"north", "south"}):
            return Heading(part="hemisphere", firm=True, words=heading.words)
        units = _take(words, notes, [word for word in PARTS if PARTS[word] == "unit"])
        return heading._replace(part="unit", firm=True) if units and not heading.unit else heading
    letters = {HEMISPHERES.get(word) for word in words}
    if letters >= {"N", "S"} or letters >= {"E", "W"} or letters >= {"E", "O"}:
        _take(words, [], HEMISPHERES)
        return heading._replace(part="hemisphere", firm=True)
    if heading.unit in ("m", "mm"):
        return heading._replace(part="min")
    if heading.unit in ("arcmin", "arcsec"):
        return heading._replace(part=heading.unit.removeprefix("arc"), firm=True)
    if heading.unit:
        return heading
    if firm := _take(words, notes, PARTS):
        _take(words, [], [w for w, part in DOUBTFUL_PARTS.items() if part == PARTS[firm[0]]])
        return heading._replace(part=PARTS[firm[0]], firm=True)
    doubtful = [word for word in (*notes, *words) if word in DOUBTFUL_PARTS]
    if "n" in notes:  # as in (N/S)
        doubtful = [word for word in doubtful if word != "s"]
    kept = {"s"} if heading.meaning == "lat" else set()  # which may be south
    _take(words, notes, set(doubtful) - kept)
    return heading._replace(part=DOUBTFUL_PARTS[doubtful[0]]) if doubtful else heading


def _with_direction(heading: Heading, words: list[str], notes: list[str], inside: str) -> Heading:
    """Reads (°W), lon_west, (+E, -W) and (positive down)."""
    letters = {"lat": "NS", "lon": "EWO"}.get(heading.meaning, "")
    table = {word: letter for word, letter in HEMISPHERES.items() if letter in letters}
    if heading.meaning in ("h", "z"):
        table = dict.fromkeys(known.DOWNWARDS, "down") | {"up": "up"}
    directions = [table[word] for word in (*words, *notes) if word in table]
    if not directions:
        return heading
    marks = re.findall(r"[^\W\d_]+|\+|(?<!\w)-|-(?!\w)", inside.casefold())
    signs = [known.SIGNS[mark] for mark in (*words, *marks) if mark in known.SIGNS]
    if any(word in table for word in words):
        if heading.meaning not in ANGLES:
            return heading._replace(counts=directions[0])  # z_down stays another column
        heading = heading.demoted()
    _take(words, notes, [*table, *known.SIGNS])
    if not signs:
        return heading._replace(counts=directions[0] if len(set(directions)) == 1 else "")
    direction, sign = directions[-1], signs[-1]
    opposite = {"N": "S", "S": "N", "E": "W", "W": "E", "up": "down", "down": "up"}
    if sign == "-" and direction == "O":
        return heading  # only west is called negative
    return heading._replace(counts=direction if sign == "+" else opposite[direction], signed=True)
