"""Checks the rules that every route obeys, on random pairs of systems that share a place.

Each property gives None where it does not apply, "" where it holds, and otherwise what is wrong.
With --grids, a folder of all the agencies' grids, each pair is tried with them and without.
"""

import argparse
import os
import random
import re
import shutil
import sys
import tempfile
import warnings
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from itertools import product
from pathlib import Path

import pyproj
from pyproj.transformer import TransformerGroup
from sweeps.pairs import EPOCH, apart, forget, random_pair, run, start_of

import geodcore as gc
from geodcore._operations.grids.finding import find_grid

EXACT = 1e-6  # metres
# PROJ turns a Helmert shift back by transposing it, and takes a height above the sea for one above
# the ellipsoid in doing so. Either can cost a few centimetres with the largest shifts.
ROUND_TRIP = 0.05
_HUBS = (4258, 4326, 9990, 9000, 8999, 8998, 8997)  # ETRS89, WGS 84 and the ITRFs since 2000
_ONLY_BALLPARK = "PROJ has only a ballpark"


def _takes_vertical(code):
    return len(pyproj.CRS(code).axis_info) == 2


def _variants(pair):
    """The pair's two ends: plain, and with a vertical system at either or both."""
    yield pair.source, pair.target
    sources, targets = (
        [code, *(f"EPSG:{code}+{v}" for v in (5773, pair.vertical) if _takes_vertical(code))]
        for code in (pair.source, pair.target)
    )
    yield from list(product(sources, targets))[1:]


def _start(pair, source):
    """With the same height in metres, whatever the unit and the direction of the third axis."""
    *position, third = start_of(pair)
    if isinstance(source, str):
        axis = pyproj.CRS(source).axis_info[2]
        third /= axis.unit_conversion_factor * (-1 if axis.direction == "down" else 1)
    return *position, third


def _provide(path, folder):
    place = shutil.copy if sys.platform == "win32" else os.symlink  # which needs rights there
    place(path, Path(folder, Path(path).name))


def a_height_moves_no_position(pair, grids):
    plain = run(pair.source, pair.target, start_of(pair), grids=grids)
    if plain.result is None or pyproj.CRS(pair.target).is_geocentric:
        return None
    for source, target in list(_variants(pair))[1:]:
        found = run(source, target, _start(pair, source), grids=grids)
        if found.result is None or "JSLD height to" in found.transformer.description:
            continue  # EPSG has one operation for both there
        # Only a height that changes before the datum shift can have any part in that.
        limit = EXACT if source == pair.source else ROUND_TRIP
        if (gap := apart(pair.target, found.result, plain.result, 2)) > limit:
            return f"{gap:.2g} m from {source} to {target}"
    if _takes_vertical(pair.target):
        found = run(pair.source, pair.target, start_of(pair), grids=grids, target_geoid="EGM96")
        if found.result and (gap := apart(pair.target, found.result, plain.result, 2)) > EXACT:
            return f"{gap:.2g} m with target_geoid"
    return ""


def a_projection_changes_no_height(pair, grids):
    target = pyproj.CRS(pair.target)
    if not target.is_projected:
        return None
    base = target.geodetic_crs.to_epsg()
    sources = [pair.source, *([f"EPSG:{pair.source}+5773"] if _takes_vertical(pair.source) else [])]
    for source in sources:
        found, on_base = (
            run(source, end, start_of(pair), grids=grids, planner="proj").result
            for end in (pair.target, base)
        )
        if not (found and on_base):
            return None
        projected = run(base, pair.target, on_base).result
        if apart(pair.target, found, projected, 2) > 0.01:
            return None  # PROJ picks its operations by area, and has another for the smaller one
        if (gap := abs(found[2] - projected[2]) + abs(projected[2] - on_base[2])) > 0.01:
            return f"{gap:.2g} m from {source}"
    return ""


def nothing_given_is_ignored(pair, grids):
    point = start_of(pair)
    plain = run(pair.source, 4326, point, grids=grids)
    if plain.result is None:
        return None
    wrapped = run(pair.source, "+proj=longlat +datum=WGS84 +lon_wrap=180", point, grids=grids)
    unwrapped = run(pair.source, "+proj=longlat +datum=WGS84", point, grids=grids)
    if not 0 <= wrapped.result[1] <= 360 or apart(4326, wrapped.result, unwrapped.result) > EXACT:
        return f"+lon_wrap gives {wrapped.result}"
    if "+lon_1" not in run(pair.source, "+proj=merc +datum=WGS84 +lon_1=5", point).words:
        return "+lon_1 is dropped"
    above = run(pair.source, 4326, point, grids=grids, target_geoid="EGM96")
    if above.result == plain.result:
        return "target_geoid has no effect"
    return _epoch_counts_or_warns(pair, plain, grids)


def _epoch_counts_or_warns(pair, plain, grids):
    if not plain.transformer.pipelines or "WGS 84" in pyproj.CRS(pair.source).geodetic_crs.name:
        return ""
    warned = "epoch= has no effect" in plain.words
    here, realised = (
        [run(pair.source, end, start_of(pair), year, grids=grids).result for year in (2000, EPOCH)]
        for end in (4326, 9755)
    )
    if warned and here[0] != here[1]:
        return "the epoch counts, though a warning denies it"
    if here[0] == here[1] and realised[0] != realised[1] and not warned:
        needs_one = run(pair.source, 4326, start_of(pair), None, grids=grids).result is None
        return "" if needs_one else "the epoch has no effect, in silence"
    return ""


def more_files_never_hurt(pair, grids):
    if not grids:
        return None
    files = sorted(path for folder in grids for path in Path(folder).iterdir())
    with tempfile.TemporaryDirectory() as some:
        for path in random.Random(pair.source).sample(files, len(files) // 2):
            _provide(path, some)
        for (source, target), epoch in product(_variants(pair), (None, EPOCH)):
            point = _start(pair, source)
            runs = [run(source, target, point, epoch, grids=g) for g in ([], [some], grids)]
            for fewer, more in ((0, 1), (1, 2)):
                if runs[fewer].result and not runs[more].result:
                    return f"from {source} to {target}: {runs[more].words}"
    return ""


def ballpark_comes_last(pair, grids):
    found = run(pair.source, pair.target, start_of(pair), grids=grids)
    if _ONLY_BALLPARK not in found.words:
        return None if found.result is None else ""
    for hub in _HUBS:
        if all(_has_real_operation(end, hub, pair) for end in (pair.source, pair.target)):
            return f"a route leads through EPSG:{hub}"
    return ""


def _has_real_operation(code, hub, pair):
    here = pyproj.aoi.AreaOfInterest(pair.lon, pair.lat, pair.lon + 1e-6, pair.lat + 1e-6)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            group = TransformerGroup(code, hub, area_of_interest=here, allow_ballpark=False)
        except IndexError:  # pyproj's, where PROJ cannot compute its first operation
            return False
    return bool(group.transformers)


def advice_works(pair, grids):
    """`grids` stands for all that can be fetched."""
    if not grids:
        return None
    outcome = None
    for source, target in _variants(pair):
        with tempfile.TemporaryDirectory() as fetched:
            # An error names what the job cannot do without. A warning may then name better.
            for _ in range(3):
                named = files_named(
                    run(source, target, _start(pair, source), grids=[fetched]).words
                )
                if not named:
                    break
                outcome = ""
                for name in named:
                    if not (path := find_grid(name, grids)):
                        return f"{name} cannot be fetched"
                    if Path(fetched, Path(path).name).exists():
                        return f"{name} is named though it is there, from {source} to {target}"
                    _provide(path, fetched)
            else:
                return f"the advice does not end, from {source} to {target}"
    return outcome


def files_named(words):
    """In advice, and not as the cause of a point's failure."""
    words = re.sub(r"outside the grids? \S+", "", words)
    return sorted(set(re.findall(r"[\w+-]+(?:\.\d+\w*)*\.(?:tif|json|gsb|gtx)\b", words)))


def the_inverse_undoes_forward(pair, grids):
    outcome = None
    for source, target in _variants(pair):
        point = _start(pair, source)
        transformer, result, _ = run(source, target, point, grids=grids)
        if result is None:
            continue
        outcome = ""
        back = transformer.inverse(*result, EPOCH)
        if apart(source, back, point) <= ROUND_TRIP:
            continue
        # Where two regions meet, the way back may be the neighbour's.
        ways = [way.inverse(*result, EPOCH) for way in transformer.pipelines]
        is_a_way = any(apart(source, way, back) <= ROUND_TRIP for way in ways)
        if not (is_a_way and any(apart(source, way, point) <= ROUND_TRIP for way in ways)):
            return f"from {source} to {target}"
    return outcome


def a_pipeline_gives_the_same(pair, grids):
    outcome = None
    for source, target in _variants(pair):
        point = _start(pair, source)
        transformer, result, _ = run(source, target, point, grids=grids)
        if result is None:
            continue
        outcome = ""
        gaps = [apart(target, way.forward(*point, EPOCH), result) for way in transformer.pipelines]
        if gaps and not any(gap <= EXACT for gap in gaps):
            return f"{min(gaps):.2g} m from {source} to {target}"
        if not gaps and isinstance(target, str):
            return f"there is none from {source} to {target}"
    return outcome


def the_spellings_agree(pair, grids):
    point, outcome = start_of(pair), None
    expected = run(pair.source, pair.target, point, grids=grids, planner="proj").result
    crs = pyproj.CRS(pair.source)
    for spelling in (crs.to_wkt(), crs.to_json(), f"urn:ogc:def:crs:EPSG::{pair.source}"):
        found = run(spelling, pair.target, point, grids=grids, planner="proj").result
        if expected and not (found and apart(pair.target, found, expected) <= EXACT):
            return f"{found} for {spelling[:30]}, and {expected} for the code"
        outcome = "" if expected else None
    return outcome


PROPERTIES = (
    a_height_moves_no_position,
    a_projection_changes_no_height,
    nothing_given_is_ignored,
    more_files_never_hurt,
    ballpark_comes_last,
    advice_works,
    the_inverse_undoes_forward,
    a_pipeline_gives_the_same,
    the_spellings_agree,
)


def check(rule, pair, grids=()):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", gc.DomainWarning)
        warnings.simplefilter("ignore", gc.AccuracyWarning)
        return rule(pair, list(grids))


def _outcomes(job):
    seed, grids = job
    pair, outcomes = random_pair(seed), []
    forget()
    for folders, rule in product([[], grids] if grids else [[]], PROPERTIES):
        try:
            outcome = check(rule, pair, folders)
        except Exception as error:
            outcome = f"{type(error).__name__}: {error}"
        if outcome:
            print(f"{rule.__name__}, seed {seed}, {pair}, grids={folders}: {outcome}", flush=True)
        outcomes.append((rule.__name__, outcome))
    return outcomes


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pairs", type=int, default=100)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--grids", action="append", default=[])
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    options = parser.parse_args()
    jobs = [(options.first + seed, options.grids) for seed in range(options.pairs)]
    with ProcessPoolExecutor(options.jobs) as pool:
        outcomes = [outcome for each in pool.map(_outcomes, jobs) for outcome in each]
    held = Counter(name for name, outcome in outcomes if outcome == "")
    broken = Counter(name for name, outcome in outcomes if outcome)
    print(f"PROJ {pyproj.proj_version_str}, {options.pairs} pairs")
    for rule in PROPERTIES:
        name = rule.__name__
        print(f"{held[name]:6} hold, {broken[name]} do not: {name.replace('_', ' ')}")
    return broken.total()


if __name__ == "__main__":
    sys.exit(main() > 0)
