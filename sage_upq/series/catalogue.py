"""The parameters of all discrete series with one infinitesimal character."""

from collections import Counter
from collections.abc import Iterable
from fractions import Fraction
from itertools import compress
from math import prod

from sage_upq.groups.positive_system import positive_system
from sage_upq.groups.root_datum import RootDatum
from sage_upq.runtime.limits import TooLargeError
from sage_upq.runtime.progress import Progress
from sage_upq.vectors import Doubled, dot

MAX_SERIES = 10**6


def _order(heights: Iterable[int]) -> Fraction:
    """Return the order of a Weyl group: the product of 1 + 1/height over the positive roots."""
    return prod((Fraction(h + 1, h) ** times for h, times in Counter(heights).items()), start=Fraction(1))


def conjugates(datum: RootDatum, lam: Doubled) -> list[Doubled]:
    """List the images of ``lam`` under G's Weyl group that lie in K's chamber, in decreasing order."""
    compact_heights = (dot(datum.twice_rho_c, root.coroot) // 2 for root in datum.compact_roots)
    if (count := int(_order(sum(key) for key, _ in datum.table) / _order(compact_heights))) > MAX_SERIES:
        raise TooLargeError(f"this list is too large: it has {count:,} series, and the limit is {MAX_SERIES:,}")
    found, pending = {lam}, [(lam, positive_system(datum, lam))]
    with Progress("series", count) as progress:
        while pending:  # a neighbour across a noncompact wall is still in K's chamber
            weight, system = pending.pop()
            for i in compress(range(datum.rank), system.odd):
                if (neighbour := system.simple[i].reflect(weight)) not in found:
                    found.add(neighbour)
                    pending.append((neighbour, system.across(i)))
            progress.advance()
    return sorted(found, reverse=True)
