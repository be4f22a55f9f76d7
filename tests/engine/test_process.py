"""Threads, forks, signals and imports."""

import os
import shutil
import subprocess
import sys
import textwrap
from concurrent.futures import ThreadPoolExecutor
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import pytest

import geodcore as gc

pytestmark = pytest.mark.any_level
LEVELS = ["baseline", "avx2", "avx512"]


def python(code, *flags, cwd=None, **environment):
    return subprocess.run(
        [sys.executable, *flags, "-c", textwrap.dedent(code)],
        env=os.environ | environment,
        cwd=cwd,
        capture_output=True,
        text=True,
        timeout=120,
    )


def test_many_threads_share_one_object(rng):
    lat, lon = rng.uniform((46, 6), (47, 10), (20_000, 2)).T
    units = ["deg", "gon", "rad", "hour"]
    shared, reference = gc.Transformer("WGS84", "LV95"), gc.Transformer("WGS84", "LV95")
    plane = np.array(reference.forward(lat, lon))
    ecef = {unit: gc.geodetic_to_ecef(1, 2, unit=unit) for unit in units}

    def work(task):
        unit = units[task % 4]
        scalars = all(gc.geodetic_to_ecef(1, 2, unit=unit) == ecef[unit] for _ in range(200))
        return scalars and np.array_equal(shared.forward(lat[task:], lon[task:]), plane[:, task:])

    with ThreadPoolExecutor(16) as pool:
        assert all(pool.map(work, range(64)))


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_workers_after_a_fork():
    result = python("""
        import os, numpy as np, geodcore as gc
        lat = np.linspace(-90, 90, 300_000)
        before = gc.geodetic_to_ecef(lat, 7, workers=2)
        if os.fork() == 0:
            print(np.array_equal(gc.geodetic_to_ecef(lat, 7, workers=2), before), flush=True)
            os._exit(0)
        os.wait()
    """)
    assert result.stdout == "True\n"


@pytest.mark.parametrize("workers", [1, 2])
def test_ctrl_c_stops_a_long_call(workers):
    result = python(f"""
        import _thread, signal, threading, numpy as np, geodcore as gc
        signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job ignores it
        out = tuple(np.zeros(40_000_000) for _ in range(3))

        def interrupt_once_it_has_begun():
            while out[0][0] == 0:
                pass
            _thread.interrupt_main()

        x = np.broadcast_to(1e4, out[0].shape)
        threading.Thread(target=interrupt_once_it_has_begun).start()
        try:
            gc.ecef_to_geodetic(x, 1, 1e4, out=out, workers={workers})
        except KeyboardInterrupt:
            print("stopped early:", out[0][-1] == 0)
    """)
    assert result.stdout == "stopped early: True\n"


def test_the_deepest_nesting_fits_the_stack_of_a_musl_thread():
    # A geoid is read on a detour, within which PROJ's plan chooses among operations.
    planner = "proj" if find_spec("pyproj") else "catalogue"
    code = f"""
import threading, geodcore as gc
forward = gc.Transformer(4230, 27700, planner={planner!r}, source_geoid="EGM96").forward
def convert():
    print(forward([50.0, 52.0, 58.0] * 50, [-5.0, 1.0, -3.0] * 50)[0].sum())
convert()
threading.stack_size(128 * 1024)
threading.Thread(target=convert).start()
"""
    result = python(code)
    main, small = result.stdout.split()
    assert result.returncode == 0
    assert float(main) == float(small)


def test_only_numpy_is_imported():
    result = python("""
        import sys, numpy
        before = set(sys.modules)
        import geodcore as gc
        gc.Transformer(4326, 2056).forward([47], numpy.float32([8]))
        new = {name.partition(".")[0] for name in set(sys.modules) - before}
        print(sorted(name for name in new - sys.stdlib_module_names if "cython" not in name))
    """)
    assert result.stdout == "['geodcore']\n"


def test_the_simd_level_can_be_capped():
    def level(cap):
        return python("import geodcore; print(geodcore.simd_level())", GEODCORE_SIMD=cap)

    best = LEVELS.index(level("").stdout.strip())
    for cap in LEVELS:
        assert level(cap).stdout.strip() == LEVELS[min(best, LEVELS.index(cap))]
    assert "GEODCORE_SIMD must be one of baseline, avx2, avx512, not 'sse'" in level("sse").stderr


def test_an_unbuilt_checkout_says_what_to_do(tmp_path):
    compiled = shutil.ignore_patterns("*.so", "*.pyd")
    shutil.copytree(Path(gc.__file__).parent, tmp_path / "geodcore", ignore=compiled)
    # -S keeps an editable install from supplying the compiled modules.
    result = python(
        "import geodcore", "-S", cwd=tmp_path, PYTHONPATH=str(Path(np.__file__).parents[1])
    )
    assert "start Python in another folder" in result.stderr
    assert "pip install -e ." in result.stderr
