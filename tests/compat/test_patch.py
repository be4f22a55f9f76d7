"""`patch`, and the other way into pyproj: putting our classes in place of its own."""

import copy
import inspect
import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from watching import on_our_kernels, watch

import geodcore as gc

pyproj = pytest.importorskip("pyproj")
from geodcore._proj import standin  # noqa: E402
from geodcore._proj.lookup.library import offline  # noqa: E402
from geodcore.compat import pyproj as compat  # noqa: E402
from geodcore.compat._pyproj import links  # noqa: E402

pytestmark = pytest.mark.any_level
CLASSES = pyproj.Transformer, pyproj.Proj, pyproj.Geod
LON, LAT = np.linspace(5, 10, 300), np.linspace(45, 50, 300)


def build():
    return [
        pyproj.Transformer.from_crs(4326, 32632, always_xy=True),
        pyproj.Transformer.from_crs(crs_from="EPSG:4326", crs_to=pyproj.CRS(3035)),
        pyproj.Transformer.from_pipeline("+proj=utm +zone=32 +ellps=GRS80"),
        pyproj.Transformer.from_proj("EPSG:4326", "EPSG:3857"),
        pyproj.Proj(2056),
    ]


def is_patched():
    with watch() as seen:
        pyproj.Proj("+proj=merc")(8, 47)
    return seen.points == 0


def test_objects_from_before_and_after():
    before = [*build(), pyproj.transformer.TransformerGroup(4326, 32632).transformers[0]]
    expected = [each.transform(LON, LAT) for each in before]
    with compat.patch():
        for group in (before, build(), build()):
            for each, old, results in zip(group, before, expected, strict=False):
                assert (type(each), each.definition) == (type(old), old.definition)
                with on_our_kernels():
                    arrays, point = each.transform(LON, LAT), each.transform(5.0, 45.0)
                    items = list(each.itransform(zip(LON, LAT, strict=True)))
                np.testing.assert_allclose(arrays, results, rtol=0, atol=1e-6)
                assert [point, *items[1:]] == list(zip(*arrays, strict=True))
        with on_our_kernels():
            assert before[4](5.0, 45.0) == before[4].transform(5.0, 45.0)


def test_it_is_undone():
    methods = [dict(vars(kind)) for kind in CLASSES]
    with pytest.raises(KeyError), compat.patch():  # noqa: PT012
        built = [pyproj.Transformer.from_crs(4326, 3857) for _ in range(2)]
        with compat.patch():
            assert is_patched()
        assert is_patched()
        raise KeyError
    assert [dict(vars(kind)) for kind in CLASSES] == methods
    with watch() as seen:
        assert built[0].transform(47, 8) == built[1].transform(47, 8)
    assert seen.converted == 2


def test_a_plain_call_holds_at_once_and_outlasts_others():
    lasting = compat.patch()
    try:
        assert is_patched()
        with compat.patch():
            pass
        assert is_patched()
    finally:
        lasting.__exit__(None, None, None)
    assert not is_patched()
    pickle.loads(pickle.dumps(lasting))  # as when Dask's workers send it back
    assert not is_patched()


def test_threads_that_come_and_go():
    def job(_):
        with compat.patch():
            return pyproj.Transformer.from_crs(4326, 32632).transform(LAT, LON)[0].tolist()

    with on_our_kernels(), ThreadPoolExecutor(4) as pool:
        results = list(pool.map(job, range(40)))
    assert results == results[:1] * 40
    assert not is_patched()


def test_what_does_not_change():
    def facts():
        objects = [*build(), pyproj.Geod(ellps="GRS80")]
        for each in objects[:-1]:
            each.transform(5, 45)
        names = ["from_crs", "transform", "itransform", "get_last_used_operation"]
        return (
            [(type(o), repr(o), pickle.dumps(o), o == copy.copy(o)) for o in objects],
            [objects[0] == other for other in objects],
            [inspect.signature(getattr(pyproj.Transformer, name)) for name in names],
        )

    expected = facts()
    with compat.patch():
        assert facts() == facts() == expected


def test_pickles_open_without_geodcore():
    cloudpickle = pytest.importorskip("cloudpickle")
    with compat.patch():
        utm, geod = build()[0], pyproj.Geod(ellps="WGS84")
        utm.transform(LON, LAT)
        items = [*build(), geod, geod.inv, pyproj.Transformer.from_crs, utm.transform]
        data = pickle.dumps([pickle.dumps(items), cloudpickle.dumps(items)])
    code = (
        "import pickle, sys; sys.modules['geodcore'] = None\n"
        "for data in pickle.load(sys.stdin.buffer): print(round(pickle.loads(data)[-1](12, 55)[0]))"
    )
    done = subprocess.run([sys.executable, "-c", code], input=data, capture_output=True, check=True)
    assert done.stdout.split() == [b"691876"] * 2


def test_the_planner_talks_to_pyproj_itself():
    with compat.patch(), offline() as library:
        transformer = library.Transformer.from_crs(4326, 3857)
        transformer.transform(LAT, LON)
        list(transformer.itransform([(47, 8)]))
    assert not hasattr(transformer, "_geodcore")


@pytest.mark.parametrize("modules", [["pyproj"], ["pyproj", "pyproj.transformer"]], ids=str)
def test_plain_assignment(modules, monkeypatch):
    pairs = (4326, 3857), (4326, 23030 + len(modules))
    expected = [pyproj.Transformer.from_crs(*pair).transform(LAT, LON) for pair in pairs]
    for module in modules:
        monkeypatch.setattr(f"{module}.Transformer", compat.Transformer)
    monkeypatch.setattr(pyproj, "Proj", compat.Proj)
    links._place.cache_clear()
    for pair, results in zip(pairs, expected, strict=True):
        with on_our_kernels():
            ours = pyproj.Transformer.from_crs(*pair).transform(LAT, LON)
        np.testing.assert_allclose(ours, results, rtol=0, atol=1e-5)
    assert pyproj.Transformer.from_proj(pyproj.Proj(4326), 3857).native
    assert pyproj.Transformer.from_pipeline("+proj=merc").native
    planned = gc.Transformer(4326, pairs[1][1], planner="proj").forward(LAT, LON)
    np.testing.assert_allclose(planned[:2], expected[1], rtol=0, atol=1e-5)


def test_a_recursion_error_is_not_swallowed(monkeypatch):
    def too_deep(_):
        raise RecursionError

    monkeypatch.setattr(standin, "recipe_like_pyproj", too_deep)
    with pytest.raises(RecursionError):
        compat.Transformer.from_pipeline("+proj=affine +xoff=1977").transform(1, 2)
