"""Compares a planned Transformer with pyproj for every system of the EPSG database.

Each system is reached from its own geodetic base and from WGS 84, at random points of its area of
use. The exit status is 1 if any result is wrong, or any system that PROJ computes is refused.
The whole takes some 20 minutes of CPU time.
"""

import argparse
import os
import random
import re
import sys
import warnings
from collections import Counter, defaultdict
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pyproj
from pyproj.database import get_codes

import geodcore as gc

KINDS = {
    "projected": ["PROJECTED_CRS"],
    "geodetic": ["GEOGRAPHIC_2D_CRS", "GEOGRAPHIC_3D_CRS", "GEOCENTRIC_CRS"],
}
ORIGINS = ("base", "WGS 84")
FORWARD, BACK = 1e-4, 2e-3  # metres
POINTS, EPOCH = 40, 2021.5
AGREES, COARSE = "agree", "agree, where PROJ's inverse is the coarser"
DETOUR = "agree with PROJ through a third datum, in place of its ballpark shift"
HUBS = (4937, 9989, 7912)  # ETRS89, ITRF2020 and ITRF2014, in 3D
UNSUPPORTED, BEYOND_PROJ, WRONG = "raise UnsupportedError", "PROJ cannot compute", "WRONG"


def codes(kind):
    return sorted({int(code) for name in KINDS[kind] for code in get_codes("EPSG", name)})


def points_in(area, crs, seed):
    """In a geodetic system's own units, in pyproj's `always_xy` order."""
    rng = np.random.default_rng(seed)
    lat = rng.uniform(area.south, area.north, POINTS)
    lon = rng.uniform(area.west, area.east + 360 * (area.east < area.west), POINTS)
    h = rng.uniform(-100, 3000, POINTS)
    if crs.is_geocentric:
        shape = f"+a={crs.ellipsoid.semi_major_metre} +b={crs.ellipsoid.semi_minor_metre}"
        return np.array(
            pyproj.Transformer.from_pipeline(f"+proj=cart {shape}").transform(lon, lat, h)
        )
    meridian = crs.prime_meridian
    lon = (lon - np.degrees(meridian.longitude * meridian.unit_conversion_factor) + 180) % 360 - 180
    return np.array([*np.radians([lon, lat]) / crs.axis_info[0].unit_conversion_factor, h])


def reordered(crs, values):
    """Between pyproj's order and geodcore's."""
    return np.array(values)[[1, 0, 2] if crs.is_geographic else [0, 1, 2]]


def gaps(crs, ours, theirs):
    """In metres. Zero where both fail, and infinite where only one does."""
    size = crs.axis_info[0].unit_conversion_factor
    with np.errstate(invalid="ignore"):
        offsets = (ours - theirs) * np.array([[size], [size], [1.0]])
        if crs.is_geographic:
            offsets[0] = ((offsets[0] + np.pi) % (2 * np.pi) - np.pi) * np.cos(theirs[1] * size)
            offsets[:2] *= 6.4e6
    sound = np.isfinite(ours).all(axis=0), np.isfinite(theirs).all(axis=0)
    lengths = np.linalg.norm(offsets, axis=0)
    return np.where(sound[0] & sound[1], lengths, np.where(sound[0] == sound[1], 0, np.inf))


def is_ballpark(peer):
    """Whether the operation that it used last is."""
    has_several = peer.definition.startswith("unavailable")
    return "Ballpark" in (peer.get_last_used_operation() if has_several else peer).description


def through(hub, ends, points, epochs):
    for pair in ((ends[0], hub), (hub, ends[1])):
        points = pyproj.Transformer.from_crs(*pair, always_xy=True).transform(*points, epochs)[:3]
    return np.array(points)


def check(code, origin):
    """The outcome for one system, and what there is to say about it."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        target = pyproj.CRS(code)
        source = target.geodetic_crs if origin == "base" else pyproj.CRS(4326)
        points, epochs = points_in(target.area_of_use, source, code), np.full(POINTS, EPOCH)
        ends = [source, target]
        if origin != "base":
            ends = [crs.to_3d() if len(crs.axis_info) == 2 else crs for crs in ends]
        try:
            peer = pyproj.Transformer.from_crs(*ends, always_xy=True)
            expected = np.array(peer.transform(*points, epochs)[:3])
        except pyproj.exceptions.ProjError:
            expected = np.full_like(points, np.inf)
        try:
            ours = gc.Transformer(source, code, planner="proj")
            found = reordered(target, ours.forward(*reordered(source, points), EPOCH))
            back = reordered(source, ours.inverse(*reordered(target, expected), EPOCH))
        except gc.UnsupportedError as error:
            if not np.isfinite(expected).any():
                return BEYOND_PROJ, ""
            return UNSUPPORTED, re.sub(r"^from .*?: |\. If the name.*", "", str(error))
        if not np.isfinite(expected).any():
            return WRONG, "PROJ has no result"
        if (gap := gaps(target, found, expected).max()) > FORWARD:
            if is_ballpark(peer) and any(
                gaps(target, found, through(hub, ends, points, epochs)).max() <= FORWARD
                for hub in HUBS
            ):
                return DETOUR, ""
            return WRONG, f"{gap:.2g} m forward"
        gap = gaps(
            source, back, np.array(peer.transform(*expected, epochs, direction="INVERSE")[:3])
        )
        if gap.max() <= BACK:
            return AGREES, ""
        # PROJ's forward formulas are exact, so they can judge between the two inverses.
        closure = gaps(target, np.array(peer.transform(*back, epochs)[:3]), expected)
        if closure[gap > BACK].max() <= (FORWARD if origin == "base" else BACK):
            return COARSE, ""
        return WRONG, f"{gap.max():.2g} m back"


def outcome(job):
    try:
        return check(*job)
    except Exception as error:
        return WRONG, f"{type(error).__name__}: {error}"


def report(title, chosen, outcomes):
    counts, reasons = Counter(verdict for verdict, _ in outcomes), defaultdict(list)
    for code, (verdict, reason) in zip(chosen, outcomes, strict=True):
        if reason:
            reasons[verdict, reason].append(code)
    print(f"\n{title}: {len(chosen)}, of which PROJ computes {len(chosen) - counts[BEYOND_PROJ]}")
    for verdict in (AGREES, COARSE, DETOUR, UNSUPPORTED, WRONG):
        print(f"{counts[verdict]:7} {verdict}")
        for (kind, reason), members in reasons.items():
            if kind == verdict:
                print(f"{len(members):11} {reason}: {', '.join(map(str, members[:10]))}")
    sys.stdout.flush()
    return counts[WRONG] + counts[UNSUPPORTED]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sample", type=int, help="only so many systems of each kind")
    parser.add_argument("--origin", choices=ORIGINS)
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    options = parser.parse_args()
    version = pyproj.database.get_database_metadata("EPSG.VERSION")
    print(f"PROJ {pyproj.proj_version_str}, EPSG {version}")
    print(f"{POINTS} points a system, to {FORWARD * 1e3:g} mm forward and {BACK * 1e3:g} mm back")
    wrong = 0
    with ProcessPoolExecutor(options.jobs) as pool:
        for origin in [options.origin] if options.origin else ORIGINS:
            for kind in KINDS:
                chosen = codes(kind)
                if options.sample:
                    chosen = sorted(random.Random(0).sample(chosen, options.sample))
                outcomes = list(
                    pool.map(outcome, [(code, origin) for code in chosen], chunksize=20)
                )
                wrong += report(f"{kind.capitalize()} systems from {origin}", chosen, outcomes)
    return int(wrong > 0)


if __name__ == "__main__":
    sys.exit(main())
