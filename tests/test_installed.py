"""What a wheel could lose: its data, and the modules that are compiled apart from the kernels.

With test_papers.py, this file needs only NumPy and pytest, and tests an installed wheel.
"""

from importlib import import_module

import pytest

import geodcore as gc


@pytest.mark.parametrize("name", ["capi", "lines", "notation", "standin"])
def test_each_compiled_module_loads(name):
    assert not import_module(f"geodcore._native.{name}").__file__.endswith(".py")


def test_the_built_in_geoid():
    # By PROJ's vgridshift on egm96_15.gtx.
    assert gc.Geoid("EGM96").above_geoid(54.44, 9.88, 100) == pytest.approx(60.397, abs=1e-3)


def test_a_pipeline():
    # The example of the oblique stereographic projection in EPSG's Guidance Note 7-2.
    dutch = gc.Pipeline(
        "+proj=pipeline +step +proj=axisswap +order=2,1 "
        "+step +proj=unitconvert +xy_in=deg +xy_out=rad "
        "+step +proj=sterea +lat_0=52d9'22.178 +lon_0=5d23'15.5 +k=0.9999079 "
        "+x_0=155000 +y_0=463000 +ellps=bessel"
    )
    assert dutch.forward(53, 6) == pytest.approx((196105.283, 557057.739, 0), abs=1e-3)
    assert dutch.inverse(196105.283, 557057.739) == pytest.approx((53, 6, 0), abs=2e-8)
