"""Steps that keep a copy of the point, and go back to it: see src/grids/held.pxd."""

from collections.abc import Callable
from typing import NamedTuple

from ..._core.chain import Chain


class Clock(NamedTuple):
    """Years since some moment, as pace × the point's epoch + start."""

    pace: float
    start: float

    def reversed(self) -> "Clock":
        return Clock(-self.pace, -self.start)


_STOPPED = Clock(0.0, 0.0)._asdict()  # for the kernels that do not read it


def hold(chain: Chain) -> None:
    chain.add("held.hold", _STOPPED)


def add_if_earlier(chain: Chain, add: Callable[[], None], clock: Clock) -> None:
    """Add a grid shift that moves only the points whose years on the clock are negative."""
    chain.need_position("deg")
    hold(chain)
    add()
    chain.add("held.restore_unless_earlier", clock._asdict())


def add_either(
    chain: Chain, add_first: Callable[[], None], add_second: Callable[[], None], cause: str
) -> None:
    """Add two grid shifts. The second serves the points for which the first fails."""
    chain.need_position("deg")
    hold(chain)
    start = len(chain.steps)
    add_first()
    chain.add("held.exchange", _STOPPED)
    add_second()
    chain.add("held.restore_unless_failed", _STOPPED)
    chain.steps[start:] = [step._replace(cause=cause) for step in chain.steps[start:]]
