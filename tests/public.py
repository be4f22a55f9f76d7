"""Lists everything public. After adding to it: python tests/public.py > tests/public_api.txt"""

import inspect
import re
from functools import cache
from pathlib import Path

import geodcore as gc
from geodcore._cli.arguments import _parsers
from geodcore.compat import pymap3d


@cache
def members():
    found = {}
    for module in (gc, gc.angles, pymap3d):
        for name in module.__all__:
            found[f"{module.__name__}.{name}"] = item = getattr(module, name)
            if inspect.isclass(item) and not issubclass(item, Warning):
                fields = {f for kind in item.__mro__ for f in inspect.get_annotations(kind)}
                for member in sorted(m for m in {*dir(item), *fields} if m[0] != "_"):
                    found[f"{module.__name__}.{name}.{member}"] = getattr(item, member, None)
    return found


def signature(item):
    if inspect.isclass(item) and issubclass(item, Warning):
        return f" is a {item.__base__.__name__}"
    if not callable(item):
        return ""
    parameters = inspect.signature(item).parameters.values()
    plain = inspect.Signature([p.replace(annotation=p.empty) for p in parameters])
    return str(plain).replace(repr(gc.WGS84), "WGS84")


def listing():
    lines = [name + signature(item) for name, item in members().items()]
    for name, parser in _parsers()[1].items():
        for action in parser._actions[1:]:
            choices = f" {{{','.join(action.choices)}}}" if action.choices else ""
            words = action.option_strings or [action.metavar + (action.nargs or "")]
            lines.append(f"geodcore {name} {' '.join(words)}{choices}")
    header = Path(gc.get_include(), "geodcore.h").read_text()
    # The table's order is the binary interface.
    declarations = r"^static inline ([^{]*\))|^ +(GEODCORE_\w+ = \d)|^ +(\w+ \*?\(\*\w+\)[^;]*)"
    lines += [" ".join("".join(parts).split()) for parts in re.findall(declarations, header, re.M)]
    return lines


if __name__ == "__main__":
    print(*listing(), sep="\n")
