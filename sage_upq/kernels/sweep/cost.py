"""What a sweep will cost, estimated before its graph is built. Estimates never touch an answer."""

from functools import lru_cache
from itertools import accumulate
from math import comb
from random import Random

from sage_upq.kernels.sweep.network import Network, Point
from sage_upq.kernels.sweep.pieri import Counts, dimension, shape
from sage_upq.runtime.limits import SMALL_MEMORY, TooLargeError, available_memory, check_memory
from sage_upq.runtime.progress import tracked

MAX_POSITIONS = 64

#: The most coefficients in one state of every shape, added up. The tables are some 50 times larger.
MAX_COEFFICIENTS = 500_000

#: The seconds for one coefficient of one node. Without permutations the tables dominate, and few nodes share them.
_COEFFICIENT_TIME = 3e-8
_UNSHARED_COEFFICIENT_TIME = 2e-7
#: A sweep that is shorter than this many seconds is not worth a sample.
_SHORT = 0.3
#: A sampled node may still lead nowhere, so a floor is this part of the estimate.
_FLOOR_SHARE = 0.1

#: The nodes in a sample, and how many of them must be live before their share is believed.
_SAMPLES = 200
_LEAST_HITS = 3
_NODE_BYTES = 200  # in the graph, with its moves and edges
_COEFFICIENT_BYTES = 8  # modulo one prime, in the two states that a node has on average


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


def unpruned_seconds(network: Network) -> float:
    """Return the rough time of one pass if nothing is pruned. The network must pass :func:`check_tables`."""
    if network.degree == 0:
        return 0
    coefficients = _unpruned_coefficients(network.counts, network.permuted)
    assert coefficients is not None
    return coefficients * (_COEFFICIENT_TIME if network.permuted else _UNSHARED_COEFFICIENT_TIME)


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


def _live_share(network: Network, point: Point, used: Counts) -> float:
    """Estimate the share of the nodes of one shape that survive the pruning."""
    random = Random(0)
    hits = sum(_may_be_live(network, point, used, random) for _ in tracked(range(_SAMPLES), "sampling"))
    return hits / _SAMPLES if hits >= _LEAST_HITS else 0


def least_seconds(network: Network, point: Point) -> float:
    """Return a floor on the time of a sweep, from a sample of the shape with the most coefficients."""
    if unpruned_seconds(network) < _SHORT:
        return 0
    counts = network.counts
    widest = max(
        _shapes(counts), key=lambda used: _nodes(counts, used, network.permuted) * dimension(shape(counts, used))
    )
    return _FLOOR_SHARE * _live_share(network, point, widest) * unpruned_seconds(network)


def check_tables(network: Network) -> None:
    """Refuse a network for which no sweep can run."""
    if network.degree and _unpruned_coefficients(network.counts, network.permuted) is None:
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
    room = available_memory()
    sizes = {
        used: _nodes(counts, used, permuted) * (_NODE_BYTES + _COEFFICIENT_BYTES * dimension(shape(counts, used)))
        for used in _shapes(counts)
    }
    for used in sorted(sizes, key=sizes.__getitem__, reverse=True):
        if sizes[used] > room:
            check_memory(int(sizes[used] * _live_share(network, point, used)), "this sweep")
