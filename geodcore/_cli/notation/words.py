"""The words of headings and hemispheres, in lower case and without accents."""

import re
import unicodedata
from functools import lru_cache

BLANKS = " \t\u00a0"  # that may stand around a cell
_AFTER = re.compile(r"(?P<angle>[-+−.,0-9].*?(?:[^\w.]|[0-9ºdms]))(?P<word>[^\W\d_º][^0-9]*)")
_BEFORE = re.compile(r"(?P<word>[^\W\d_]+\.?)(?P<angle> ?[-+]?[0-9].*)")


def plain(text: str) -> str:
    """Without accents, and with one sign for each of degrees, minutes, seconds and minus."""
    text = re.sub("[º˚]", "°", re.sub("[’′´`]", "'", re.sub("[″”“]", '"', text)))
    letters = (c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return re.sub("[−–]", "-", "".join(letters)).replace("''", '"').replace("×", "*")


def _by_word(**groups: str) -> dict[str, str]:
    return {word: key for key, words in groups.items() for word in words.split()}


MEANINGS = _by_word(
    lat="lat latitude breite breitengrad phi φ b",
    lon="lon long lng longitude lange laenge langengrad laengengrad lambda λ l",
    h="h height ht hgt alt altitude elev elevation hohe hoehe hauteur he kote cote ellh",
    easting="e east easting eastings ost osten ostwert rechts rechtswert rw est",
    northing="n north northing northings nord norden nordwert hoch hochwert hw",
    x="x",
    y="y",
    z="z",
    name="name id nr no num number nummer numero nom point punkt pt station site punktnummer "
    "punktnr punktname stationname pointid pointname matricule nome nombre naam punto ponto punt",
)
# These give way to the words above: longitud is also a length, and quota is also English.
LESSER_MEANINGS = _by_word(
    lat="latitud latitudine latitudes lattitude latitute lati breedtegraad breedte breddegrad "
    "широта 纬度 緯度 위도",
    lon="longitud longitudine longitudes longtitude longitute longi lengtegraad lengte "
    "lengdegrad долгота 经度 経度 경도",
    h="altitud altitudine altura altezza quota cota hoogte elevacion elevacao elevazione ele "
    "hae hmsl высота",
    easting="este leste oost oosting",
    northing="norte noord noording",
    westing="westing",
    southing="southing",
    depth="depth tiefe profondeur profundidad profondita profundidade diepte",
)
MEANINGS |= LESSER_MEANINGS
LETTERS = {"b", "l"}  # a latitude and a longitude only where nothing plainer is
SIZES = {"breedte", "lengte"}  # as often a width and a length
GERMAN = {"breite", "breitengrad", "lange", "laenge", "langengrad", "laengengrad"}
# What the letter O is in the language of a heading.
LETTER_O = _by_word(
    E=" ".join(GERMAN) + " lengte lengtegraad ow wo",
    W="longitud longitudine eo oe lo ol",
)

UNIT_WORDS = _by_word(
    deg="deg degs degree degrees degre degres ° dd ddd decdeg grado grados gradi grau graus graden",
    gon="gon gons gr grade grades grads gradian gradians neugrad centesimal centesimali "
    "centesimales",
    grad="grad",  # a degree in German, a gon in English
    rad="rad rads radian radians radiant radianti radianes radianos radialen bogenmass",
    mrad="mrad milliradians",
    arcsec="arcsec arcsecs arcsecond arcseconds bogensekunden",
    arcmin="arcmin arcmins arcminute arcminutes bogenminuten",
    mas="mas milliarcsec milliarcseconds",
    mdeg="mdeg millideg millidegrees",
    microdeg="microdeg microdegree microdegrees udeg μdeg",
    semicircles="semicircle semicircles",
    hour="hour hours",
    dms="dms ddm dmm gms sexagesimal sexagesimales sessagesimali",
    m="m meter meters metre metres metri metro metros",
    km="km kilometer kilometers kilometre kilometres kilometros chilometri quilometros",
    dm="dm decimeters decimetres dezimeter",
    cm="cm centimeter centimeters centimetre centimetres zentimeter centimetros centimetri",
    mm="mm millimeter millimeters millimetre millimetres milimetros millimetri",
    ft="ft feet foot pied pieds pies piedi pes fuss voet",
    kft="kft",
    ift="ift intft",
    usft="usft ftus sft usfeet usfoot",
    yd="yd yds yard yards",
    inch="inch inches",
    mi="mi mile miles",
    nmi="nmi",
    fathom="fathom fathoms",
    link="links",
    chain="chains",
)

# What a column holds of a coordinate. The doubtful words have other senses too.
PARTS = _by_word(
    min="' minute minutes minuten minuti minuto minutos primi mins decmin",
    sec='" sec secs second seconds seconde secondes secondi seconden sek sekunde sekunden seg '
    "segundo segundos",
    hemisphere="hem hemi hemis hemisphere hemispheres hemisphare hemisphaere hemisferio emisfero "
    "halbkugel halfrond ns ew sn we nors eorw ow wo eo oe nz sign signe signo segno sinal teken "
    "vorzeichen",
    unit="unit units uom einheit unite unidad unidade unita eenheid format notation",
)
DOUBTFUL_PARTS = _by_word(
    min="min m mm mn",
    sec="s ss",
    hemisphere="dir direction ref richtung himmelsrichtung direccion direcao direzione richting "
    "sens card cardinal ind indicator flag letter quadrant quad orientation h",
)

HEMISPHERES = _by_word(
    N="n north northern nord norte noord norden nordlich nordliche nordl northward nb с сш",
    S="s south southern sud sur sul zuid z zb sued suden sueden sudlich sudliche sudl "
    "suedlich southward ю юш",
    E="e east eastern est este leste l ost osten oost ol ostlich ostliche ostl eastward в вд",
    W="w west western ouest oeste ovest westen westlich westliche westl westward wl з зд",
    O="o",  # Ost and oost, or ouest, oeste and ovest
)
TRUTHS = _by_word(true="true t yes y 1 ja oui si sim", false="false f no 0 nein non nao nee")
DOWNWARDS = {"down", "downward", "downwards", "depth", "below", "tiefe", "profondeur"}
SIGNS = {
    "+": "+",
    "-": "-",
    **dict.fromkeys(("positive", "positiv", "positif", "positivo", "positief", "pos"), "+"),
    **dict.fromkeys(("negative", "negativ", "negatif", "negativo", "negatief", "neg"), "-"),
}


def _set(words: str) -> set[str]:
    return set(words.split())


# These say nothing that matters here. Any other word (error, antenna) makes it another column.
FILLERS = _set(
    "coord coords coordinate coordinates koord koordinate koordinaten coordonnee coordonnees wert "
    "point pos position gps gnss ecef decimal dec dezimal in en geo geodetic geogr geographic "
    "geografische geographische"
)
LESSER_FILLERS = _set(
    "coordenada coordenadas coordinata coordinaat coordinaten decimale decimales decimali decimais "
    "decimaal geografica geographique geodesica de del di em of is are value val arc whole"
)
# With one of these, a column is about a coordinate, and is not one.
STATISTICS = _set(
    "err error errors erreur errore erro fehler fout sigma sig sd std stdev stddev dev rms var "
    "variance cov acc accuracy precision prec uncertainty unc genauigkeit delta diff difference "
    "offset shift residual res resolution vel velocity speed rate max maximum min minimum span "
    "range step bin index idx count flag quality qc source method "
    "sin cos log norm normalized scaled"
)
# Latitudes and longitudes of another kind than the geodetic one.
OTHER_ANGLES = _set(
    "co geocentric geozentrisch geocentrique reduced parametric authalic conformal isometric "
    "magnetic geomagnetic galactic ecliptic rotated rot r d"
)
MERIDIANS = _set("paris ferro madrid lisbon lisboa rome roma mario oslo bern")
ZONES = _set("zone zona zones fuso huso fuseau utmzone utmz gzd zonenumber utm")
BANDS = _set("band letter banda bande letra")
SQUARES = _set("square sq gridsquare gridsq grid prefix 100km 100 km letter letters tile myriad")
# These may stand beside the words above, as in grid_zone_number and os_square.
GRID_WORDS = _set("grid mga mtm gk lat latitude lon longitude number num no nr id code designator")
GRID_WORDS |= _set("os osgb osi ng ngr bng ig irish british national ref reference")
# A column of measurements, which a column of units beside it is likely to be about.
MEASURED = _set("value result amount quantity wert valeur valor valore waarde")
# What stands in a cell for a value that is not known.
UNKNOWN = _set("unknown unk na n/a #n/a nan null none nil nd n.d. missing - -- ? . \\n")
# A column that holds a whole position.
POSITIONS = _set(
    "coord coords coordinate coordinates koordinaten coordonnees coordenadas coordinaten position "
    "pos posicion posizione posicao positie location loc geolocation geom geometry geometrie wkt "
    "point geopoint gps latlon latlong latlng lonlat lnglat longlat xy yx xyz mgrs usng gridref ngr"
)


@lru_cache(maxsize=4096)
def hemisphere_of(text: str) -> str:
    """N, S, E, W or O for a letter or word, two for one like SW, and otherwise nothing."""
    word = re.sub(r"[\s.°'\"/,-]|hemis[fp]\w*", "", plain(text[:40]).casefold())
    if word in HEMISPHERES:
        return HEMISPHERES[word]
    for cut in range(1, min(len(word), 9)):
        first, second = HEMISPHERES.get(word[:cut], "?"), HEMISPHERES.get(word[cut:], "?")
        if first in "NS" and second in "EWO":
            return first + second
    return ""


@lru_cache(maxsize=4096)
def split_hemisphere(text: str) -> tuple[str, str]:
    """An angle without the hemisphere before or after it, and that as a letter."""
    if len(text) <= 80 and (match := _AFTER.fullmatch(text) or _BEFORE.fullmatch(text)):
        letter = hemisphere_of(match["word"])
        # An o may be a sign for degrees, and an s or S after minutes is one for seconds.
        is_mark = re.search(r"[0-9]o$|m(?:in)? ?[0-9.,]+ ?s$|M(?:IN)? ?[0-9.,]+ ?S$", text)
        if len(letter) == 1 and not is_mark:
            return match["angle"].strip(), letter
    return text, ""
