"""What a column's name says, in English, French or German."""

import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

# Words are in lower case and without accents.
_COORDINATES = {
    "lat": "lat latitude breite breitengrad phi φ b",
    "lon": "lon long lng longitude lange laenge langengrad laengengrad lambda λ l",
    "h": "h height ht hgt alt altitude elev elevation hohe hoehe hauteur he kote cote ellh",
    "easting": "e east easting eastings ost osten ostwert rechts rechtswert rw est",
    "northing": "n north northing northings nord norden nordwert hoch hochwert hw",
    "x": "x",
    "y": "y",
    "z": "z",
    "name": "name id nr no num number nummer numero nom point punkt pt station site punktnummer "
    "punktnr punktname stationname pointid pointname matricule",
}
_UNITS = {
    "deg": "deg degree degrees degre degres ° dd dms",
    "gon": "gon gr grade grades grads neugrad",
    "grad": "grad",  # a degree in German, a gon in English
    "rad": "rad radian radians",
    "arcsec": "arcsec",
    "m": "m meter meters metre metres",
    "km": "km",
    "cm": "cm",
    "mm": "mm",
    "ft": "ft feet foot",
    "usft": "usft ftus",
}
# These say nothing that matters here. Any other word (error, antenna) makes it another column.
_FILLERS = (
    "coord coords coordinate coordinates koord koordinate koordinaten coordonnee coordonnees wert "
    "point pos position gps gnss ecef decimal dec dezimal in en geo geodetic geogr geographic "
    "geografische geographische ell ellip ellips ellipsoid ellipsoidal ellipsoidale ellipsoidische "
    "u uber meer nn nhn ngf msl amsl asl ortho orthometric"
)
_GERMAN = {"breite", "breitengrad", "lange", "laenge", "langengrad", "laengengrad"}
_MEANINGS = {word: meaning for meaning, words in _COORDINATES.items() for word in words.split()}
_UNIT_WORDS = {word: unit for unit, words in _UNITS.items() for word in words.split()}


class Heading(NamedTuple):
    meaning: str  # a key of _COORDINATES, or ""
    unit: str  # a key of _UNITS, or ""
    qualifier: str  # the other words, run together: "lv95" for E_LV95
    note: str  # likewise, for the words in brackets


def read_heading(name: str, unit_row: str = "") -> Heading:
    outside, *inside = re.split(r"[(\[{]", name, maxsplit=1)
    words, notes = _words(outside), _words(" ".join([*inside, unit_row]))
    # A unit may follow the name without brackets: lat_deg, h in m.
    units = [_UNIT_WORDS[word] for word in (*notes, *words[1:]) if word in _UNIT_WORDS]
    unit = units[0] if units else ""
    if unit == "grad" and _GERMAN.intersection(words):
        unit = "deg"
    if unit == "ft" and "us" in notes:
        unit = "usft"
    meant = [word for word in words if word in _MEANINGS]
    word = next((word for word in meant if _MEANINGS[word] != "name"), meant[0] if meant else "")
    ignored = {word, *_UNIT_WORDS, *_FILLERS.split()}
    if _MEANINGS.get(word) == "name":
        ignored.update(meant)
    qualifier, note = ("".join(w for w in part if w not in ignored) for part in (words, notes))
    return Heading(_MEANINGS.get(word, ""), unit, qualifier, note)


def coordinate_names(names: Iterable[str]) -> set[str]:
    """The coordinates that a line would name if it were the header."""
    headings = (read_heading(name) for name in names if len(name) <= 40)
    # A qualifier like lv95 names a system. Any other is more likely part of a title or a value.
    plain = (h for h in headings if re.fullmatch("([a-z]*[0-9]+[a-z]?)?", h.qualifier))
    return {heading.meaning for heading in plain} - {"", "name"}


def is_unit(text: str) -> bool:
    return "".join(_words(text)) in _UNIT_WORDS


def _words(text: str) -> list[str]:
    text = re.sub("(?<=[a-z])(?=[A-Z][a-z])", " ", text.replace("º", "°"))
    text = re.sub(r"^\s*[Nn]°", "nr ", text)
    plain = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return re.findall(r"°|[^\W_]+", plain.casefold())
