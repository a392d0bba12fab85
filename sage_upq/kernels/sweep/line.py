"""The sweep along a line: enough values between each two walls to fix the polynomial there."""

from collections.abc import Sequence
from typing import NamedTuple

from sage_upq.kernels.sweep.cost import check_size
from sage_upq.kernels.sweep.network import Network, Point
from sage_upq.kernels.sweep.values import values_along
from sage_upq.kernels.sweep.walls import cuts
from sage_upq.runtime.attempt import Attempt
from sage_upq.runtime.progress import tracked
from sage_upq.runtime.workers import Workers


class Sample(NamedTuple):
    """An interval of integers with one polynomial, and its values at ``first``, ``first + 1``, ..."""

    first: int
    last: int | None
    values: list[int]


def sample_line(
    network: Network, start: Point, velocity: Sequence[int], first: int, last: int | None, workers: Workers
) -> list[Sample]:
    """Cover the integers from ``first`` to ``last`` (None: no end), on which mu's blocks must stay sorted."""

    def at(t: int) -> Point:
        return Point(start.lam, [m + t * v for m, v in zip(start.mu, velocity)])

    if network.degree:
        check_size(network, at(beyond_all_walls(start) if last is None else last))
    ends = cuts(network, start, velocity, first, last)
    samples = []
    for low, high in tracked(list(zip([first, *(end + 1 for end in ends)], [*ends, last])), "ray"):
        count = 1 + (network.degree if high is None else min(high - low, network.degree))
        samples.append(Sample(low, high, values_along(network, at(low), velocity, count, Attempt(workers))))
    return samples


def beyond_all_walls(start: Point) -> int:
    """Return a time after which a line of integer velocity meets no wall, of K or of the sweep."""
    return sum(map(abs, start.lam)) + sum(map(abs, start.mu)) + 1
