"""Convert a billion generated points from WGS 84 to LV95 on a Dask cluster, in bounded memory.

    python examples/billion_points.py                            # two local worker processes
    python examples/billion_points.py --scheduler tcp://HOST:8786  # a cluster of your own

Needs dask[distributed], and geodcore on every worker.
"""

import argparse
import time

import dask
import dask.array as da
from distributed import Client, LocalCluster

import geodcore as gc


def local_cluster():
    """Two processes on loopback. Dask restarts one that outgrows its memory limit."""
    return LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        memory_limit="1GB",
    )


def mean_position(count, chunk):
    random = da.random.default_rng(0)
    ranges = (45.9, 47.8), (6.0, 10.4), (200, 4600)
    points = [random.uniform(low, high, count, chunks=chunk) for low, high in ranges]
    results = gc.Transformer("WGS84", "LV95").forward(*points)
    return dask.compute(*(result.mean() for result in results))


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--points", type=float, default=1e9)
    parser.add_argument("--scheduler", help="the address of a running Dask scheduler")
    options = parser.parse_args()
    with Client(options.scheduler or local_cluster()) as client:
        start = time.perf_counter()
        easting, northing, h = mean_position(int(options.points), 4_000_000)
        seconds = time.perf_counter() - start
        print(f"mean position: {easting:.1f} E, {northing:.1f} N, {h:.1f} m")
        print(f"{options.points:.0e} points in {seconds:.1f} s on {len(client.nthreads())} workers")
        print(f"{options.points / seconds / 1e6:.0f} million points a second")
        if client.cluster:
            client.cluster.close()


if __name__ == "__main__":
    main()
