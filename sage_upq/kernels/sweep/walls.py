"""The walls where the sweep's polynomial can change: a sum of entries of mu equals a sum of entries of lambda."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import combinations, product
from math import comb

from sage_upq.kernels.sweep.network import Network, Point
from sage_upq.kernels.sweep.pieri import Counts
from sage_upq.runtime.limits import TooLargeError
from sage_upq.runtime.progress import tracked

Subset = tuple[int, ...]

MAX_WALLS = 20_000_000


def _splits(network: Network) -> list[Counts]:
    """List the sizes of the smaller side of a cut that leaves both sides connected."""
    p, q = network.counts

    def connected(a: int, b: int) -> bool:
        return a + b == 1 or (a > 0 and (network.complete or b > 0))

    sizes = product(range(p + 1), range(q + 1))
    return [(a, b) for a, b in sizes if connected(a, b) and connected(p - a, q - b) and (a, b) <= (p - a, q - b)]


@lru_cache(maxsize=256)
def wall_count(network: Network) -> int:
    """Return the number of walls."""
    p, q = network.counts
    counts = {(a, b): (comb(p, a) * comb(q, b)) ** (1 + network.permuted) for a, b in _splits(network)}
    return sum(count // 2 if (2 * a, 2 * b) == (p, q) else count for (a, b), count in counts.items())


@lru_cache(maxsize=8)
def _wall_families(network: Network) -> list[tuple[list[Subset], list[Subset]]]:
    """Return lists of sets of positions and of entries. Each pair from them is a wall, and each wall comes once."""
    if (count := wall_count(network)) > MAX_WALLS:
        raise TooLargeError(f"this request is too large: it has {count:,} walls, and the limit is {MAX_WALLS:,}")
    p, q = network.counts
    blocks = [[i for i, kind in enumerate(network.kinds) if kind == wanted] for wanted in (0, 1)]
    families = []
    for a, b in _splits(network):
        subsets = [x + y for x in combinations(blocks[0], a) for y in combinations(blocks[1], b)]
        positions = [subset for subset in subsets if 0 in subset] if (2 * a, 2 * b) == (p, q) else subsets
        families += [(positions, subsets)] if network.permuted else [([subset], [subset]) for subset in positions]
    return families


def _is_crossed(network: Network, point: Point, positions: Subset, entries: Subset) -> bool:
    """Tell whether some order can pass through a wall at a ``point`` on it: both halves survive the pruning."""
    totals = [0, 0]
    for i, k in enumerate(network.best_entries(positions, entries)):
        totals[i in positions] += point.mu[k] - point.lam[i]
        if totals[i in positions] < 0:
            return False
    return True


def cuts(network: Network, start: Point, velocity: Sequence[int], first: int, last: int | None) -> list[int]:
    """
    List the integers c in ``[first, last)`` with a wall that matters at some ``c <= t < c + 1``.

    The line is ``mu + t * velocity``; its blocks must stay sorted on that range.
    """
    found: set[int] = set()
    for position_sets, entry_sets in tracked(_wall_families(network), "walls"):
        levels = [sum(map(start.lam.__getitem__, subset)) for subset in position_sets]
        for entries in entry_sets:
            if not (speed := sum(map(velocity.__getitem__, entries))):
                continue
            origin = sum(map(start.mu.__getitem__, entries))
            for positions, level in zip(position_sets, levels):
                cut = (level - origin) // speed
                if cut < first or (last is not None and cut >= last) or cut in found:
                    continue
                scale, travel = abs(speed), level - origin if speed > 0 else origin - level
                lam = [scale * x for x in start.lam]
                mu = [scale * m + travel * v for m, v in zip(start.mu, velocity)]
                if _is_crossed(network, Point(lam, mu), positions, entries):
                    found.add(cut)
    return sorted(found)
