"""A sample of the sweep of routes, and for each of its properties a fault that it must find."""

import sys
from pathlib import Path

import pytest

import geodcore as gc
from geodcore._proj.lookup import crs, extensions
from geodcore._systems import proj_system
from geodcore._systems.legs import definition, heights, operation
from geodcore._systems.planning import advice, offers, positions

pytest.importorskip("pyproj")
sys.path.append(str(Path(__file__).parents[2] / "tools"))
routes, pairs = (pytest.importorskip(f"sweeps.{name}") for name in ("routes", "pairs"))
pytestmark = pytest.mark.any_level
each_property = pytest.mark.parametrize("rule", routes.PROPERTIES, ids=lambda rule: rule.__name__)
SEEDS = (1, 10, 14, 15)  # of those that PROJ plans quickly
# Only Debian's few grids are at hand, so advice is followed for Germany alone, further down.
SAMPLED = [rule for rule in routes.PROPERTIES if rule is not routes.advice_works]
GERMANY = pairs.Pair(31467, 4326, 5773, 51, 9)


@pytest.mark.parametrize("rule", SAMPLED, ids=lambda rule: rule.__name__)
@pytest.mark.parametrize("seed", SEEDS)
def test_a_seeded_sample(rule, seed, grid_dir):
    assert not routes.check(rule, pairs.random_pair(seed), [grid_dir])


def forget():
    pairs.forget()
    proj_system._crs.cache_clear()


def moved(monkeypatch):
    monkeypatch.setattr(heights.Apart, "add_to", lambda self, assembly: None)


def flat_base(monkeypatch):
    monkeypatch.setattr(crs.Crs, "in_3d", property(lambda self: crs.Crs(self.pyproj.to_3d())))


def unwrapped(monkeypatch):
    monkeypatch.setattr(extensions, "central_longitude", lambda text: 0.0)


def refusing_grids(monkeypatch):
    def refuse(self, candidate):
        if candidate.has_grid:
            raise gc.UnsupportedError("a step that is not modelled")
        return real(self, candidate)

    def stop(self):
        raise self.impasse()

    real = offers.Offers._operation
    monkeypatch.setattr(offers.Offers, "_operation", refuse)
    monkeypatch.setattr(offers.Offers, "_passed_over", lambda s: stop(s) if s.passed_over else [])


def no_hubs(monkeypatch):
    def ballpark(source, target, found, *_):
        return positions.Route(source, [found.for_positions()], target)

    monkeypatch.setattr(positions, "avoiding_ballpark", ballpark)


def misnamed(monkeypatch):
    monkeypatch.setattr(offers, "how_to_fetch", lambda _: advice.how_to_fetch([NOWHERE]))


def not_reversed(monkeypatch):
    monkeypatch.setattr(operation.Choice, "reversed", lambda self: self)


def without_heights(monkeypatch):
    monkeypatch.setattr(heights.Undulation, "definitions", lambda self: [definition.Definition()])


def wkt_by_other_means(monkeypatch):
    real = proj_system._crs.__wrapped__
    monkeypatch.setattr(proj_system, "_crs", lambda text: real(text.replace("500000", "500001")))


NOWHERE = advice.Loss(None, ["nowhere.tif"], True)
FAULTS = {
    routes.a_height_moves_no_position: (moved, GERMANY),
    routes.a_projection_changes_no_height: (flat_base, pairs.Pair(4993, 3857, 5773, 18, 103)),
    routes.nothing_given_is_ignored: (unwrapped, pairs.Pair(32617, 4326, 5773, 40, -80)),
    routes.more_files_never_hurt: (refusing_grids, GERMANY),
    routes.ballpark_comes_last: (no_hubs, pairs.Pair(9990, 28992, 5709, 52, 5)),
    routes.advice_works: (misnamed, GERMANY),
    routes.the_inverse_undoes_forward: (not_reversed, GERMANY),
    routes.a_pipeline_gives_the_same: (without_heights, GERMANY),
    routes.the_spellings_agree: (wkt_by_other_means, GERMANY),
}


@each_property
def test_each_property_can_fail(rule, grid_dir, monkeypatch):
    break_it, pair = FAULTS[rule]
    assert routes.check(rule, pair, [grid_dir]) == ""
    forget()
    try:
        break_it(monkeypatch)
        assert routes.check(rule, pair, [grid_dir])
    finally:
        monkeypatch.undo()
        forget()
