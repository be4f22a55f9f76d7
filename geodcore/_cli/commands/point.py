"""`geodcore point`."""

from argparse import Namespace

import numpy as np

from ..._core.types import Array
from ..idle_options import check_angles_in, check_results
from ..job import Job
from ..messages import FAILED, Refusal, as_refusal, quoted, say
from ..notation.digits import shown_notation
from ..notation.positions import Splitter, is_mgrs, is_position
from ..notation.squares import grid_of, read_reference
from ..notation.units import PACKED
from ..notation.values import EPOCH, Numerals, fields_of, readings, shown_mark
from ..notation.zones import ZoneReader, named_zone, parse_zone, settle_s
from ..other_systems import is_foreign_srid
from ..planning import plan_with_zones
from ..results import plan_results


def point(options: Namespace) -> int:
    job = plan_with_zones(options)
    job.conversion(options.epoch is not None)  # a wrong call is refused before any reading
    with as_refusal():
        given = options.a, options.b, options.c, *options.rest
        texts, zone = _texts(job, [text.strip() for text in given if text is not None])
    if len(texts) != 3 and job.source.geocentric:
        raise Refusal(f"{job.source.name} needs three coordinates: x, y and z")
    if len(texts) not in (2, 3):
        names = ", ".join(port.name for port in job.source_ports)
        raise Refusal(
            f"expected two or three coordinates: {names}. Put an angle with spaces in quotes"
        )
    if len(texts) == 2 and job.target.geocentric:
        say("no height given: 0 is used")
    results = plan_results(job, len(texts) == 3, options)
    check_angles_in(options, job)
    check_results(options, job, results)

    with as_refusal():
        values = _values(job, [*texts, "0"][:3], options)
        zones = _zones(job, zone, values[1])
    outcome = job.run([np.array([value]) for value in values], zones)
    if outcome.missing[0]:
        say(f"error: {outcome.why_failed(0)}")
        return FAILED
    if strays := outcome.strays():
        say(f"warning: {strays.cause}")
    print(*(result.text(outcome.entries[result.entry]) for result in results))
    return 0


def _texts(job: Job, words: list[str]) -> tuple[list[str], str]:
    """The coordinates and the zone, if one is given."""
    order = "yx" if job.source_ports[0].name == "lat" else "xy"
    if job.source_grid == "MGRS":
        # A height follows the reference, which may have spaces in it.
        end = next((k for k in range(len(words), 0, -1) if is_mgrs(" ".join(words[:k]))), 1)
        return [*Splitter(order, "mgrs").pieces(" ".join(words[:end]))[:2], *words[end:]], ""
    grid = grid_of(job.source_name)
    for end in (3, 2, 1):  # a reference may have spaces in it, too
        if reference := read_reference(" ".join(words[:end]), grid):
            return [*map(str, reference), *words[end:]], ""
    if is_position(words[0]):
        first, second, third, zone_text, srid = Splitter(order, order).pieces(words[0])
        if is_foreign_srid(job, srid):
            say(f"warning: the point names the system {quoted(srid)}, but SOURCE is used")
        texts = [first, second, third] if third else [first, second]
        return [*texts, *words[1:]], zone_text
    words = [word.removesuffix(",") for word in words]
    if job.source_grid == "UTM" or named_zone(job.source_name):
        for k, word in enumerate(words):
            zone = None if readings(word.removesuffix("m").strip()) else parse_zone(word)
            if zone and zone.number and len(words) > 2:
                return words[:k] + words[k + 1 :], word
    return words, ""


def _values(job: Job, texts: list[str], options: Namespace) -> list[float]:
    angles_in = None if job.source_grid else options.angles_in
    fields = fields_of(job.source_ports, job.source_metres, angles_in)
    angles = 2 if fields[0].is_angle else 0
    if angles and not angles_in and (shown := shown_notation(texts[:1], texts[1:2])) in PACKED:
        say(f"the angles are read as {shown}")
        fields[:2] = (field._replace(written=shown) for field in fields[:2])
    mark = options.decimal_mark or shown_mark(texts[:angles], texts[angles:])
    numerals = Numerals(mark or ".", bool(options.decimal_mark))
    epoch = [] if options.epoch is None else [options.epoch.strip()]
    pairs = zip([*fields, EPOCH], [*texts, *epoch], strict=False)
    return [field._replace(numerals=numerals).read(text) for field, text in pairs]


def _zones(job: Job, text: str, northing: float) -> Array | None:
    zone, own = parse_zone(text), named_zone(job.source_name)
    reader = ZoneReader("", settle_s([(zone, northing)]) if zone else "")
    if job.source_grid == "UTM":
        if not text:
            raise ValueError("UTM needs a zone with the coordinates, such as 33N, 33T or 33south")
        return np.array([float(reader.read(text))])
    if text and not (own and reader.agrees(text, own)):
        raise ValueError(f"the zone {quoted(text)} is not that of {job.source_name}")
    return None
