"""Lists everything public. Run it to add what is new to the end of public_api.txt."""

import inspect
import re
from functools import cache
from pathlib import Path

import geodcore as gc
from geodcore._cli.arguments import _parsers
from geodcore.compat import pymap3d

PROMISED = Path(__file__).with_name("public_api.txt")


@cache
def members():
    found = {}
    for module in (gc, gc.angles, gc.geodesic, pymap3d):
        for name in module.__all__:
            found[f"{module.__name__}.{name}"] = item = getattr(module, name)
            if inspect.isclass(item) and not issubclass(item, Exception):
                fields = {f for kind in item.__mro__ for f in inspect.get_annotations(kind)}
                for member in sorted(m for m in {*dir(item), *fields} if m[0] != "_"):
                    found[f"{module.__name__}.{name}.{member}"] = getattr(item, member, None)
    return found


def signature(item):
    if inspect.isclass(item) and issubclass(item, Exception):
        return f" is a {item.__base__.__name__}"
    if not callable(item):
        return ""
    parameters = inspect.signature(item).parameters.values()
    plain = inspect.Signature([p.replace(annotation=p.empty) for p in parameters])
    return str(plain).replace(repr(gc.WGS84), "WGS84")


def listing():
    lines = [name + signature(item) for name, item in members().items()]
    # All else in those classes is pyproj's, and changes with its version.
    standin = Path(pymap3d.__file__).with_name("pyproj.py").read_text(encoding="utf-8")
    for name in re.findall(
        r"^(?:class| *def) (Transformer|native|Proj|Geod|patch)\(", standin, re.M
    ):
        lines.append(f"geodcore.compat.pyproj.{name.replace('native', 'Transformer.native')}")
    for name, parser in _parsers()[1].items():
        for action in parser._actions[1:]:
            choices = f" {{{','.join(action.choices)}}}" if action.choices else ""
            words = action.option_strings or [action.metavar + (action.nargs or "")]
            lines.append(f"geodcore {name} {' '.join(words)}{choices}")
    header = Path(gc.get_include(), "geodcore.h").read_text()
    # The table's order is the binary interface.
    declarations = r"^static inline ([^{]*\))|^ +(GEODCORE_\w+ = \d)|^ +(\w+ \*?\(\*\w+\)[^;]*)"
    lines += [" ".join("".join(parts).split()) for parts in re.findall(declarations, header, re.M)]
    cython = Path(gc.__file__).with_name("capi.pxd").read_text()
    found = re.findall(r"^cdef inline (\w+ geodcore_.*?):$", cython, re.M | re.S)
    return lines + [" ".join(declaration.split()) for declaration in found]


def extends(line, old):
    """Whether a line only adds choices, or optional keywords, to an older one."""
    if (choices := re.fullmatch(r"(.*) \{(.*)\}", old)) and line.startswith(f"{choices[1]} {{"):
        return set(choices[2].split(",")) <= set(line[len(choices[1]) + 2 : -1].split(","))
    added = line.removeprefix(old.removesuffix(")"))
    return line == old or bool(re.fullmatch(r"(, \*)?(, \w+=(\(\)|[^,()]+))+\)", added))


if __name__ == "__main__":
    lines = PROMISED.read_text().splitlines()
    lines += [line for line in listing() if line not in lines]
    PROMISED.write_text("".join(f"{line}\n" for line in lines))
