import runpy
from pathlib import Path

import numpy as np
import pytest
from conversions import CASES

import geodcore as gc

da = pytest.importorskip("dask.array")
pytestmark = pytest.mark.any_level


@pytest.mark.parametrize("name", CASES)
def test_results_are_lazy_and_equal(name):
    values = CASES[name].sample((4, 6))
    lazy = [da.from_array(value, (2, 2 + i)) for i, value in enumerate(values[:2])]
    results = CASES[name](*lazy, *values[2:])
    assert all(isinstance(result, da.Array) for result in results)
    np.testing.assert_array_equal(da.compute(*results), CASES[name](*values))


@pytest.mark.parametrize("wrap", [None, "xarray"])
def test_each_chunk_is_converted_once_for_all_outputs(wrap):
    lat = da.full(40, 95.0, chunks=10)
    lat = pytest.importorskip(wrap).DataArray(lat) if wrap else lat
    results = gc.geodetic_to_ecef(lat, 0)  # would warn, and so fail, if it computed
    with pytest.warns(gc.DomainWarning) as caught:
        da.compute(*results, scheduler="synchronous")
    assert len(caught) == 4


def test_broadcasting_and_masks():
    lat = np.ma.masked_array([[1.0], [2], [999]], [[0], [0], [1]])
    x, _, _ = gc.geodetic_to_ecef(da.from_array(lat, 2, asarray=False), [3, 4])
    assert x.compute().tolist() == gc.geodetic_to_ecef(lat, [3, 4])[0].tolist()


def test_mistakes_show_before_anything_is_computed():
    with pytest.raises(ValueError, match="do not broadcast"):
        gc.geodetic_to_ecef(da.ones(3), da.ones(2))
    with pytest.raises(TypeError, match="lat must hold real numbers"):
        gc.geodetic_to_ecef(da.ones(3, dtype=complex), 0)
    with pytest.raises(TypeError, match="out cannot be used"):
        gc.geodetic_to_ecef(da.ones(3), 0, out=tuple(np.ones((3, 3))))


def test_on_a_cluster_of_two_processes():
    distributed = pytest.importorskip("distributed")
    example = runpy.run_path(Path(__file__).parents[2] / "examples" / "billion_points.py")
    with example["local_cluster"]() as cluster, distributed.Client(cluster) as client:
        assert len(client.nthreads()) == 2
        assert all(address.startswith("tcp://127.0.0.1:") for address in client.nthreads())
        for name in ("transformer.forward", "grid.inverse", "helmert.inverse, epoch"):
            values = CASES[name].sample(1000)
            results = CASES[name](*(da.from_array(value, 250) for value in values))
            np.testing.assert_array_equal(da.compute(*results), CASES[name](*values))
        easting, northing, _ = example["mean_position"](100_000, 25_000)
    assert (easting, northing) == pytest.approx((2.66e6, 1.19e6), abs=1e4)
