"""The parameters of all discrete series with one infinitesimal character."""

from fractions import Fraction
from itertools import combinations
from math import comb, prod

from sage_upq.groups.positive_system import positive_system
from sage_upq.groups.root_datum import RootDatum, UnitaryDatum
from sage_upq.runtime.limits import TooLargeError
from sage_upq.runtime.progress import Progress
from sage_upq.vectors import Vector, dot

MAX_SERIES = 10**6


def _count(datum: RootDatum) -> int:
    """Return the index of K's Weyl group. The order of a Weyl group is the product of 1 + 1/height."""
    if isinstance(datum, UnitaryDatum):
        return comb(datum.p + datum.q, datum.p)
    compact_heights = (dot(datum.twice_rho_c, root.coroot) // 2 for root in datum.compact_roots)
    whole, compact = (prod(Fraction(h + 1, h) for h in hs) for hs in (map(sum, datum.expansions), compact_heights))
    return int(whole / compact)


def conjugates(datum: RootDatum, lam: Vector) -> list[Vector]:
    """List the images of ``lam`` under G's Weyl group that lie in K's chamber, in decreasing order."""
    if (count := _count(datum)) > MAX_SERIES:
        raise TooLargeError(f"this list is too large: it has {count:,} series, and the limit is {MAX_SERIES:,}")
    if isinstance(datum, UnitaryDatum):
        entries = sorted(lam, reverse=True)
        return [(*first, *(x for x in entries if x not in first)) for first in combinations(entries, datum.p)]
    found, queue = {lam}, [lam]
    with Progress("series", count) as progress:
        for weight in queue:  # a neighbour across a noncompact wall is still in K's chamber
            system = positive_system(datum, weight)
            neighbours = {root.reflect(weight) for root, odd in zip(system.simple, system.odd) if odd} - found
            found |= neighbours
            queue += neighbours
            progress.advance()
    return sorted(found, reverse=True)
