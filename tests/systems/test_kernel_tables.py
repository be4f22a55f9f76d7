"""A new family of kernels must be judged smooth or not, and must be given its derivatives."""

import re
from pathlib import Path

import pytest

from geodcore._core.steps import Step
from geodcore._operations.derivatives.rules import RULES, carried
from geodcore._operations.region.box import UnfitError
from geodcore._operations.region.smoothness import COSTS, ROUGH, cost_of

pytestmark = pytest.mark.any_level
SOURCE = Path(__file__).parents[2] / "src"
OWN_TOPICS = {"derivatives", "geodesics", "region"}
# What no route of a Transformer's positions holds: whole families, and single kernels.
IN_NO_ROUTE = {
    *("local", "packed", "probes", "seam", "shape", "snap", "spherical", "velocity", "zones"),
    *("angles.make_positive", "grid.height", "pavlov.given_latitude"),
    *("lambert.factors", "swiss.factors", "tmerc.factors"),
}


@pytest.fixture(scope="module")
def kernels():
    names = {
        f"{path.stem}.{name}"
        for path in SOURCE.glob("*/*.pxd")
        if path.parent.name not in OWN_TOPICS
        for name in re.findall(r'"(\w+)": bind\(', path.read_text(encoding="utf-8"))
    }
    if not names:
        pytest.skip("the sources are not at hand")
    return {name for name in names if not {name, family(name)} & IN_NO_ROUTE}


def family(name):
    return name.partition(".")[0]


def test_every_kernel_is_known_to_be_smooth_or_not(kernels):
    rough = {name for name in kernels if {name, family(name)} & set(ROUGH)}
    taken_out_first = {"choice.dispatch", "epoch.check"}
    assert kernels - rough - taken_out_first == set(COSTS)
    assert set(ROUGH) <= rough | set(map(family, rough))


def test_every_kernel_has_a_rule_for_its_derivatives(kernels):
    assert kernels == set(RULES)


def test_a_kernel_that_the_tables_lack_is_not_guessed_at():
    unknown = [Step("zones.find_zone", {})]
    with pytest.raises(UnfitError, match="not smooth"):
        cost_of(unknown)
    with pytest.raises(ValueError, match=r"cannot differentiate the step zones\.find_zone"):
        carried([unknown], 3)
