"""Times rivals in turns, so that a noisy machine slows them all alike, and prints the rows."""

import time
import timeit


def best_times(calls, rounds=5, burst=0.1):
    """The least seconds per call of each, from bursts of about `burst` seconds."""
    plans, best = {}, {}
    for name, call in calls.items():
        call()
        start = time.perf_counter()
        call()
        best[name] = time.perf_counter() - start
        number = max(1, int(0.002 / best[name]))
        plans[name] = number, max(1, int(burst / (number * best[name])))
    for _ in range(rounds):
        for name, (number, repeat) in plans.items():
            best[name] = min(
                best[name], min(timeit.repeat(calls[name], number=number, repeat=repeat)) / number
            )
    return best


def heading(title):
    print(f"\n{title}\n{'-' * len(title)}", flush=True)


def compare(job, calls, points=1):
    """One row: geodcore's time per point, its gain over the fastest peer, and every peer's time."""
    times = {name: seconds * 1e9 / points for name, seconds in best_times(calls).items()}
    ours, copy = times.pop("geodcore"), times.pop("copy", None)
    peers = sorted(times.items(), key=lambda item: item[1])
    others = ", ".join(f"{name} {ns:.0f}" for name, ns in peers)
    limit = f"; copy {copy:.1f}" if copy else ""
    print(f"{job:30}{ours:8.1f} ns {peers[0][1] / ours:6.1f}x  {others}{limit}", flush=True)
