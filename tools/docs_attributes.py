"""Lets one entry of a docstring's "Attributes" name several, as in "lat, lon: The origin."

Griffe, which reads the docstrings for the reference, would take "lon" for the type of "lat,".
"""

import griffe


def attribute_entries(item):
    sections = item.docstring.parsed if item.docstring else []
    for section in sections:
        if section.kind is griffe.DocstringSectionKind.attributes:
            yield from section.value


class SeveralAttributes(griffe.Extension):
    def on_class(self, *, cls, **_):
        for entry in attribute_entries(cls):
            if entry.name.endswith(","):
                entry.name += " " + str(entry.annotation).strip("()")
                entry.annotation = None
