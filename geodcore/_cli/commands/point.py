"""`geodcore point`."""

import math
from argparse import Namespace

import numpy as np

from ..columns.results import plan_results
from ..columns.values import EPOCH, Numerals, fields_of, shown_mark
from ..messages import FAILED, Refusal, say
from ..route import as_refusal, plan, run_quietly


def point(options: Namespace) -> int:
    route = plan(options)
    conversion = route.conversion(options.epoch is not None)
    if options.c is None and route.source.geocentric:
        raise Refusal(f"{route.source.name} needs three coordinates: x, y and z")
    if options.c is None and route.target.geocentric:
        say("no height given: 0 is used")
    results = plan_results(route.target, options.c is not None, options)

    fields = [*fields_of(route.source, options.angles_in), EPOCH]
    texts = [options.a, options.b, "0" if options.c is None else options.c, options.epoch]
    angles = 2 if fields[0].is_angle else 0
    mark = options.decimal_mark or shown_mark(texts[:angles], map(str.strip, texts[angles:3]))
    numerals = Numerals(mark or ".", bool(options.decimal_mark))
    with as_refusal():
        values = tuple(
            field._replace(numerals=numerals).read(text.strip())
            for field, text in zip(fields, texts, strict=True)
            if text is not None
        )
    numbers, strayed = run_quietly(conversion, [np.array([value]) for value in values])
    if math.isnan(numbers[0][0]):
        say(f"error: {conversion.why_failed(values)}")
        return FAILED
    if strayed:
        say(f"warning: {conversion.why_strayed(values)}")
    print(*(r.text(r.convert(n[0])) for r, n in zip(results, numbers, strict=False)))
    return 0
