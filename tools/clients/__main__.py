"""Runs the libraries that are built on pyproj under `geodcore.compat.pyproj.patch()`.

Their own tests of coordinates run patched, and any that fail run again unpatched. Then each job of
jobs.py runs both ways, and the results are compared. The exit status is 1 if a test newly fails
and is not in pinned.txt, if a job's results differ, or if our kernels converted no points.
"""

import argparse
import json
import os
import subprocess
import sys
import tarfile
import tempfile
import timeit
from importlib.metadata import version
from importlib.util import find_spec
from pathlib import Path

import counting
import jobs
import pyproj

HERE = Path(__file__).resolve().parent
DOWNLOADS = HERE.parents[1] / "build" / "clients"

# The tests that concern coordinates, below each library's folder of tests.
SUITES = {
    "pyproj": "test_awips221.py test_datum.py test_datum_shift.py test_exception_logging.py "
    "test_doctest_wrapper.py test_geod.py test_pickle.py test_proj.py test_transform.py "
    "test_transformer.py",
    "geopandas": "test_crs.py test_array.py test_geoseries.py test_geodataframe.py",
    "cartopy": "crs test_crs.py test_crs_transform_vectors.py test_geodesic.py "
    "test_img_transform.py test_line_string.py test_linear_ring.py test_polygon.py "
    "test_vector_transform.py",
    "pyresample": "test_area_config.py test_bucket.py test_ewa_ll2cr.py test_geometry "
    "test_geometry_legacy.py test_grid.py test_slicer.py test_spatial_mp.py "
    "test_utils/test_cf.py test_utils/test_proj4.py",
}
NEEDS_NO_NETWORK = "not network and not natural_earth and not web and not grid"


def tests_of(client):
    if client == "pyproj":
        return pyproj_source() / "test"
    package = Path(find_spec(client).origin).parent
    return package / ("test" if client == "pyresample" else "tests")


def pyproj_source():
    """Its tests come with its source only."""
    name = f"pyproj-{pyproj.__version__}"
    if not (DOWNLOADS / name).exists():
        # pip runs its setup.py, which looks for PROJ unless it is told of one. Nothing is built.
        told = {"PROJ_DIR": sys.prefix, "PROJ_VERSION": pyproj.__proj_version__}
        command = ["pip", "download", "--quiet", "--no-deps", "--no-binary", "pyproj", "--dest"]
        command += [DOWNLOADS, f"pyproj=={pyproj.__version__}"]
        subprocess.run([sys.executable, "-m", *command], env=os.environ | told, check=True)
        with tarfile.open(DOWNLOADS / f"{name}.tar.gz") as archive:
            tests = [member for member in archive if member.name.startswith(f"{name}/test/")]
            archive.extractall(DOWNLOADS, tests, filter="data")
    return DOWNLOADS / name


def run_tests(folder, tests, patched):
    """The record of recording.py. `tests` are files or pytest's names of tests, below `folder`."""
    with tempfile.TemporaryDirectory() as scratch:
        record, settings = Path(scratch, "record.json"), Path(scratch, "pytest.ini")
        settings.write_text("[pytest]\n")  # in place of geodcore's own
        command = [sys.executable, "-m", "pytest", "-c", settings, f"--rootdir={folder}"]
        command += [f"--confcutdir={folder.parent}", "-m", NEEDS_NO_NETWORK, "-q", "--tb=no"]
        command += ["-p", "no:cacheprovider", "-p", "recording", f"--record={record}"]
        command += ["--patched"] if patched else []
        paths = os.pathsep.join(filter(None, [str(HERE), os.environ.get("PYTHONPATH")]))
        environment = os.environ | {"PYTHONPATH": paths, "PROJ_NETWORK": "OFF", "MPLBACKEND": "agg"}
        command += [f"{folder}/{test}" for test in tests]
        done = subprocess.run(command, cwd=scratch, env=environment, capture_output=True, text=True)
        if done.returncode not in (0, 1):  # more is wrong than that tests failed
            sys.exit(done.stdout + done.stderr)
        return json.loads(record.read_text())


def pinned_tests():
    lines = (HERE / "pinned.txt").read_text(encoding="utf-8").splitlines()
    return {line for line in lines if line and not line.startswith("#")}


def share(points):
    total = points["all"]
    ours = total - points["pyproj"]
    return f"our kernels converted {ours:,} of {total:,} points ({ours / max(total, 1):.1%})"


def check_suite(client):
    folder, pinned = tests_of(client), pinned_tests()
    record = run_tests(folder, SUITES[client].split(), patched=True)
    failed = record["failed"]
    before = run_tests(folder, failed, patched=False)["failed"] if failed else {}
    new = [test for test in failed if test not in before]
    unexpected = [test for test in new if f"{client} {test.partition('[')[0]}" not in pinned]
    print(
        f"{client} {version(client)}: {record['passed']} tests pass, {len(before)} fail without "
        f"the patch too, {len(new) - len(unexpected)} pin PROJ's digits, "
        f"{len(unexpected)} newly fail; {share(record['points'])}",
        flush=True,
    )
    for test in unexpected:
        print(f"  {test}\n    {failed[test]}")
    return not unexpected and record["points"]["all"] > record["points"]["pyproj"]


def check_job(name):
    job = jobs.JOBS[name](jobs.SMALL)
    expected = job.run()
    with counting.patched() as points:
        results = job.run()
    gap = jobs.largest_gap(results, expected)
    print(f"{name}: differs by {gap:.1e}, where {job.limit:.0e} may; {share(points)}", flush=True)
    return gap <= job.limit and points["all"] > points["pyproj"]


def time_job(name):
    from geodcore.compat.pyproj import patch

    job, before, after = jobs.JOBS[name](jobs.FULL), [], []
    for _ in range(5):  # in turns, so that a noisy machine slows both alike
        before.append(timeit.timeit(job.run, number=1))
        with patch():
            after.append(timeit.timeit(job.run, number=1))
    print(
        f"{name:24}{min(before):7.3f} s, patched {min(after):7.3f} s "
        f"{min(before) / min(after):5.1f}x  {job.title}",
        flush=True,
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    names = [*SUITES, *jobs.JOBS]
    parser.add_argument("only", nargs="*", help=f"some of: {', '.join(names)}")
    parser.add_argument("--time", action="store_true", help="time the jobs at full size instead")
    options = parser.parse_args()
    if unknown := set(options.only) - set(names):
        parser.error(f"no such suite or job: {', '.join(unknown)}")
    chosen = options.only or names
    if options.time:
        for name in chosen:
            if name in jobs.JOBS:
                time_job(name)
        return 0
    counting.start()
    verdicts = [check_suite(name) if name in SUITES else check_job(name) for name in chosen]
    return 0 if all(verdicts) else 1


sys.exit(main())
