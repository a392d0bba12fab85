"""The walls where the sweep's polynomial can change: a sum of entries of mu equals a sum of entries of lambda."""

from collections.abc import Iterator, Sequence
from itertools import accumulate, combinations, product
from math import comb

from sage_upq.runtime.limits import TooLargeError
from sage_upq.runtime.progress import Progress
from sage_upq.sweep.network import Network, Point
from sage_upq.sweep.pieri import Counts

Subset = tuple[int, ...]

MAX_WALLS = 20_000_000


def _splits(network: Network) -> list[Counts]:
    """List the sizes of the smaller side of a cut that leaves both sides connected."""
    p, q = network.counts

    def connected(a: int, b: int) -> bool:
        return a + b == 1 or (a > 0 and (network.complete or b > 0))

    sizes = product(range(p + 1), range(q + 1))
    return [(a, b) for a, b in sizes if connected(a, b) and connected(p - a, q - b) and (a, b) <= (p - a, q - b)]


def wall_count(network: Network) -> int:
    """Return the number of walls."""
    p, q = network.counts
    counts = {(a, b): (comb(p, a) * comb(q, b)) ** (1 + network.permuted) for a, b in _splits(network)}
    return sum(count // 2 if (2 * a, 2 * b) == (p, q) else count for (a, b), count in counts.items())


def wall_families(network: Network) -> Iterator[tuple[list[Subset], list[Subset]]]:
    """Yield lists of sets of positions and of entries. Each pair from them is a wall, and each wall comes once."""
    if (count := wall_count(network)) > MAX_WALLS:
        raise TooLargeError(f"this request is too large: it has {count:,} walls, and the limit is {MAX_WALLS:,}")
    p, q = network.counts
    blocks = [[i for i, kind in enumerate(network.kinds) if kind == wanted] for wanted in (0, 1)]
    for a, b in _splits(network):
        subsets = [x + y for x in combinations(blocks[0], a) for y in combinations(blocks[1], b)]
        positions = [subset for subset in subsets if 0 in subset] if (2 * a, 2 * b) == (p, q) else subsets
        if network.permuted:
            yield positions, subsets
        else:
            yield from (([subset], [subset]) for subset in positions)


def is_crossed(network: Network, point: Point, positions: Subset, entries: Subset) -> bool:
    """Tell whether some order can pass through a wall at a ``point`` on it: both halves survive the pruning."""
    return all(min(accumulate(half.values())) >= 0 for half in network.halves(point, positions, entries))


def cuts(network: Network, start: Point, velocity: Sequence[int], first: int, last: int | None) -> list[int]:
    """
    List the integers c in ``[first, last)`` with a wall that matters at some ``c <= t < c + 1``.

    The line is ``mu + t * velocity``; its blocks must stay sorted on that range.
    """
    found: set[int] = set()
    with Progress("walls", wall_count(network)) as progress:
        for position_sets, entry_sets in wall_families(network):
            levels = [(subset, sum(start.lam[i] for i in subset)) for subset in position_sets]
            for entries in entry_sets:
                progress.advance(len(levels))
                speed = sum(velocity[k] for k in entries)
                origin = sum(start.mu[k] for k in entries)
                for positions, level in levels if speed else ():
                    cut = (level - origin) // speed
                    if cut < first or (last is not None and cut >= last) or cut in found:
                        continue
                    scale, travel = abs(speed), level - origin if speed > 0 else origin - level
                    lam = [scale * x for x in start.lam]
                    mu = [scale * m + travel * v for m, v in zip(start.mu, velocity)]
                    if is_crossed(network, Point(lam, mu), positions, entries):
                        found.add(cut)
    return sorted(found)
