"""Builds the manual in build/site, and fails if a link is broken or a public name is missing.

The pages are written to be read in the repository, so they link to files outside docs/. A site
cannot do that. Therefore the pages are first copied to build/pages, with their links rewritten, and
each source file that they link to becomes a page too. Zensical builds the site from that folder.
"""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import griffe
from docs_attributes import SeveralAttributes, attribute_entries

ROOT = Path(__file__).resolve().parents[1]
DOCS, PAGES, SITE = ROOT / "docs", ROOT / "build" / "pages", ROOT / "build" / "site"
TOP_PAGES = {ROOT / "README.md": "index.md", ROOT / "CONTRIBUTING.md": "contributing.md"}
MODULES = (
    "geodcore",
    "geodcore.angles",
    "geodcore.geodesic",
    "geodcore.compat.pyproj",
    "geodcore.compat.pymap3d",
)
LOCAL_LINK = re.compile(r"(?<=\]\()(?!https?:)[^)#\s]+")
LANGUAGES = {".c": "c", ".h": "c", ".pxd": "cython", ".pyx": "cython", ".py": "python"}
LANGUAGES |= {".md": "markdown", ".sh": "bash", ".toml": "toml", ".yml": "yaml"}
LISTING = """\
---
search:
  exclude: true
hide: [toc]
---

# {name}

This is the file `{path}` of the repository.

````{language}
{text}````
"""


def place_of(path):
    """Where a file of the repository goes among the site's pages."""
    if path in TOP_PAGES:
        return PAGES / TOP_PAGES[path]
    if path.is_relative_to(DOCS):
        return PAGES / path.relative_to(DOCS)
    visible = path.relative_to(ROOT).as_posix().removeprefix(".")
    return PAGES / "source" / f"{visible}.md"


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")


def listing(path):
    return LISTING.format(
        name=f"`{path.name}`",
        path=path.relative_to(ROOT).as_posix(),
        language=LANGUAGES.get(path.suffix, "text"),
        text=path.read_text(encoding="utf-8"),
    )


def copy_page(page):
    def link_on_site(match):
        target = (page.parent / match[0]).resolve()
        if not target.is_file():
            sys.exit(f"{page.relative_to(ROOT)} links to {match[0]}, which is not a file")
        if target not in TOP_PAGES and not target.is_relative_to(DOCS):
            write(place_of(target), listing(target))
        return Path(os.path.relpath(place_of(target), place_of(page).parent)).as_posix()

    write(place_of(page), LOCAL_LINK.sub(link_on_site, page.read_text(encoding="utf-8")))


def read_package():
    return griffe.load(
        "geodcore",
        search_paths=[ROOT],
        allow_inspection=False,
        extensions=griffe.load_extensions(SeveralAttributes),
        docstring_parser="google",
        docstring_options={"warnings": False},
    )


def public_names(package):
    """What each module exports, and the members of classes that public_api.txt has promised."""
    modules = (package.modules_collection[name] for name in MODULES)
    exported = {f"{module.path}.{name}" for module in modules for name in module.exports}
    promised = (ROOT / "tests" / "public_api.txt").read_text(encoding="utf-8")
    return exported | set(re.findall(r"^geodcore\.[\w.]+", promised, re.M))


def names_in_reference(package):
    """The names that have a heading in the built pages, and the attributes listed under them."""
    html = "".join(page.read_text(encoding="utf-8") for page in SITE.glob("reference/*.html"))
    headings = re.findall(r'<h\d id="(geodcore[\w.]*)"', html)
    names = set(headings)
    for heading in headings:
        for entry in attribute_entries(package.modules_collection[heading]):
            names |= {f"{heading}.{attribute}" for attribute in entry.name.split(", ")}
    return names


def main():
    shutil.rmtree(PAGES, ignore_errors=True)
    shutil.copytree(DOCS, PAGES)
    for page in [*TOP_PAGES, *DOCS.rglob("*.md")]:
        copy_page(page)
    build = [sys.executable, "-m", "zensical", "build", "--clean", "--strict"]
    if subprocess.run(build, cwd=ROOT).returncode:
        sys.exit("the site has the faults above")
    package = read_package()
    names = public_names(package)
    if missing := names - names_in_reference(package):
        sys.exit(f"docs/reference/ lacks {', '.join(sorted(missing))}")
    print(f"The manual is in {SITE.relative_to(ROOT)}, with all {len(names)} public names.")


if __name__ == "__main__":
    main()
