"""What a sweep will cost, estimated before its graph is built. Estimates never touch an answer."""

from functools import lru_cache
from itertools import accumulate
from math import comb
from random import Random

from sage_upq.kernels.sweep.network import Network, Point
from sage_upq.kernels.sweep.pieri import Counts, dimension, shape
from sage_upq.runtime.limits import SMALL_MEMORY, TooLargeError, available_memory, check_memory

MAX_POSITIONS = 64

#: The most coefficients in one state of every shape, added up. The tables are some 50 times larger.
MAX_COEFFICIENTS = 500_000

_SAMPLES = 300
_NODE_BYTES = 200  # in the graph, with its moves and edges


def _shapes(counts: Counts) -> list[Counts]:
    return [(a, b) for a in range(1, counts[0] + 1) for b in range(bool(counts[1]), counts[1] + 1)]


def _nodes(counts: Counts, used: Counts, permuted: bool) -> int:
    """Count the nodes that have used ``used`` positions, before pruning."""
    (p, q), (a, b) = counts, used
    return comb(p - 1, a - 1) * comb(q, b) * (comb(p, a) * comb(q, b) if permuted else 1)


@lru_cache(maxsize=256)
def _unpruned_coefficients(counts: Counts, permuted: bool) -> int | None:
    """Count the coefficients of all nodes, or return None if the tables are past the limit."""
    if sum(counts) > MAX_POSITIONS:
        return None
    in_tables = total = 0
    for used in _shapes(counts):
        size = dimension(shape(counts, used))
        in_tables += size
        total += size * _nodes(counts, used, permuted)
        if in_tables > MAX_COEFFICIENTS:
            return None
    return total


def estimated_microseconds(network: Network) -> int | None:
    """Return the rough time of a sweep near the lowest K-type, or None if no sweep of this rank can run."""
    if network.degree == 0:
        return 0
    coefficients = _unpruned_coefficients(network.counts, network.permuted)
    return None if coefficients is None else coefficients // (100 if network.permuted else 5)


def _may_be_live(network: Network, point: Point, used: Counts, random: Random) -> bool:
    """Draw a node, and apply the pruning to both the steps before it and those after it."""
    positions, entries = {0}, set()
    for kind, count in enumerate(used):
        block = [i for i in range(network.size) if network.kinds[i] == kind]
        positions.update(random.sample(block, count) if kind else random.sample(block[1:], count - 1))
        entries.update(random.sample(block, count))
    before: dict[int, int] = {}
    after: dict[int, int] = {}
    for i, k in enumerate(network.best_entries(positions, entries if network.permuted else positions)):
        (before if i in positions else after)[i] = point.mu[k] - point.lam[i]
    charge = sum(before.values())
    for last in sorted(positions)[1:]:
        vectors = ({**before, last: before[last] - charge}, {**after, last: charge})
        if all(min(accumulate(vector[i] for i in sorted(vector))) >= 0 for vector in vectors):
            return True
    return False


def check_tables(network: Network) -> None:
    """Refuse a network for which no sweep can run."""
    if estimated_microseconds(network) is None:
        raise TooLargeError(
            f"rank {network.size - 1} is too large for the sweep: its tables would hold more than "
            f"{MAX_COEFFICIENTS:,} coefficients or {MAX_POSITIONS} positions"
        )


def check_size(network: Network, point: Point) -> None:
    """Refuse a sweep that cannot fit in memory even with one prime at a time."""
    check_tables(network)
    counts, permuted = network.counts, network.permuted
    coefficients = _unpruned_coefficients(counts, permuted) or 0
    if coefficients < SMALL_MEMORY // 16:
        return
    room, random = available_memory(), Random(0)
    for used in _shapes(counts):
        unpruned = _nodes(counts, used, permuted) * (_NODE_BYTES + 8 * dimension(shape(counts, used)))
        if unpruned > room:
            hits = sum(_may_be_live(network, point, used, random) for _ in range(_SAMPLES))
            if hits >= 3:
                check_memory(unpruned * hits // _SAMPLES, "this sweep")
