"""Warns of options that have no effect on a run. Its results are right, so it goes on."""

from argparse import Namespace
from collections.abc import Sequence
from typing import TYPE_CHECKING

from .._core.units import UNITS
from .messages import say
from .results import Result

if TYPE_CHECKING:
    from .job import Job


def warn_of(option: str, cause: str) -> None:
    say(f"warning: {option} has no effect: {cause}")


def check_angles_in(options: Namespace, *jobs: "Job") -> None:
    """`fit` has a job for each of its files, and one with angles is enough."""
    has_angles = any(map(_reads_angles, jobs))
    if options.angles_in and not has_angles:
        names = dict.fromkeys(job.source_name for job in jobs)
        warn_of("--angles-in", f"there are no angles in {' or '.join(names)}")


def check_results(options: Namespace, job: "Job", results: Sequence[Result]) -> None:
    name = job.target_grid or job.target.name
    if options.angles_out and results[0].unit not in UNITS:
        warn_of("--angles-out", f"there are no angles in {name}")
    if not options.decimals:
        return
    has_third = any(result.entry == 2 for result in results)
    if job.target_grid == "MGRS" and not has_third:
        warn_of("--decimals", "MGRS references are always written to 1 m")
    elif len(options.decimals) == 3 and not has_third:
        warn_of("the third number of --decimals", "there is no height")


def _reads_angles(job: "Job") -> bool:
    return not job.source_grid and job.source_ports[0].name == "lat"
