"""Operation, and real downstream modules built against the C and Cython interfaces."""

import gc as collector
import importlib
import shutil
import subprocess
import sys
import sysconfig
import weakref
from pathlib import Path

import numpy as np
import pytest
from conversions import CASES, GRID

import geodcore as gc

pytestmark = pytest.mark.any_level
EXAMPLES = Path(__file__).parents[2] / "examples" / "extensions"


@pytest.mark.parametrize("name", CASES)
def test_any_conversion_can_be_an_operation(name):
    function, values = CASES[name].function, CASES[name].sample(3)
    operation = gc.Operation(
        getattr(function, "func", function), **getattr(function, "keywords", {})
    )
    assert (len(operation.inputs), len(operation.outputs)) == (len(values), CASES[name].outputs)
    np.testing.assert_array_equal(operation(*values), function(*values))


@pytest.mark.parametrize(
    ("function", "options", "message"),
    [
        (print, {}, "one of geodcore's conversions"),
        (gc.Transformer(4326, 2056), {}, "one of geodcore's conversions"),
        (gc.fit_helmert, {}, "one of geodcore's conversions"),
        (gc.geodetic_to_ecef, {"h": 5}, "h belongs to each call"),
        (gc.Helmert().forward, {"epoch": 2020}, "epoch belongs to each call"),
        (gc.LocalFrame([1, 2], 0).from_ecef, {}, "array of origins"),
    ],
)
def test_what_cannot_be_an_operation(function, options, message):
    with pytest.raises(TypeError, match=message):
        gc.Operation(function, **options)


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    pytest.importorskip("Cython")
    folder = shutil.copytree(EXAMPLES, tmp_path_factory.mktemp("build") / "extensions")
    subprocess.run([sys.executable, "setup.py", "build_ext", "--inplace"], cwd=folder, check=True)
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(folder)
        yield {name: importlib.import_module(name) for name in ("survey", "track")}


def test_from_c(built):
    convert, transformer = built["survey"].convert, gc.Transformer("WGS84", "LV95")
    operation = gc.Operation(transformer.forward)
    assert convert(operation, 47, 8, 500) == (0, transformer.forward(47, 8, 500))
    assert convert(gc.Operation(gc.Helmert((1, 2, 3)).inverse), 1, 2, 3) == (0, (0, 0, 0))
    for lat, status, is_nan in [(np.nan, 0, True), (100, 1, True), (8, 2, False)]:
        result = convert(operation, lat, 8, 0)
        assert (result[0], np.isnan(result[1]).tolist()) == (status, [is_nan] * 3)
    with pytest.raises(TypeError, match=r"expected a geodcore\.Operation"):
        convert(transformer, 47, 8, 500)


def test_from_cython(built):
    points = np.column_stack(gc.geodetic_to_ecef(46, 7, [100, 4478, np.nan, 900]))
    converter = built["track"].Converter(gc.Operation(gc.ecef_to_geodetic))
    assert converter.highest(points) == pytest.approx(4478, abs=1e-8)
    expected = np.column_stack(gc.ecef_to_geodetic(*points.T))
    assert converter.convert_rows(points) == (0, 0)
    np.testing.assert_array_equal(points, expected)


def test_memoryviews_from_cython(built):
    converter = built["track"].Converter(gc.Operation(gc.geodetic_to_ecef))
    lat, lon, h = np.linspace(-91, 90, 150)[::-1], np.broadcast_to(7.0, 150), np.arange(300.0)[::2]
    results = np.zeros((150, 3))
    assert converter.convert_columns(lat, lon, h, results.T) == 1
    np.testing.assert_array_equal(results[:-1].T, gc.geodetic_to_ecef(lat[:-1], 7, h[:-1]))
    assert converter.convert_rows(np.empty((0, 3))) == (0, 0)

    results[:] = 0
    packed = np.zeros(150, "f8,i4")["f0"]
    for column, message in [(h[1:], "differ in length"), (packed, "whole number of doubles")]:
        with pytest.raises(ValueError, match=message):
            converter.convert_columns(lat, lon, column, results.T)
    assert not results.any()
    with pytest.raises(ValueError, match="three columns"):
        converter.convert_rows(np.zeros((5, 4)))


def test_a_handle_keeps_its_operation_alive_until_released(built):
    operation = gc.Operation(
        gc.Transformer("ED50", "UTM 30N", shift=gc.GridShift(GRID.path)).forward
    )
    converter, watch = built["track"].Converter(operation), weakref.ref(operation)
    del operation
    collector.collect()
    assert converter.convert_rows(np.array([[46.0, 5.5, 0], [0, 0, 0], [46, 10, 0]])) == (1, 1)
    del converter
    collector.collect()
    assert watch() is None


@pytest.mark.skipif(not shutil.which("c++"), reason="needs a C++ compiler")
def test_the_header_is_valid_cpp():
    includes = [f"-I{gc.get_include()}", f"-I{sysconfig.get_path('include')}"]
    command = ["c++", "-x", "c++", "-fsyntax-only", "-Wall", "-Werror", *includes]
    assert subprocess.run([*command, EXAMPLES / "survey.c"]).returncode == 0
