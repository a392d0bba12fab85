"""The chambers of the discrete series, or of the limits, that have one infinitesimal character."""

from collections import Counter
from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import compress, islice
from math import prod

from sage_upq.groups.roots.positive_system import PositiveSystem, perturbed, positive_system
from sage_upq.groups.roots.root_datum import RootDatum
from sage_upq.runtime.limits import TooLargeError
from sage_upq.runtime.progress import tracked
from sage_upq.vectors import Doubled, dot

MAX_SERIES = 10**6
MAX_CHAMBERS = 5000


def _order(heights: Iterable[int]) -> Fraction:
    """Return the order of a Weyl group: the product of 1 + 1/height over the positive roots."""
    return prod((Fraction(h + 1, h) ** times for h, times in Counter(heights).items()), start=Fraction(1))


def _chambers(datum: RootDatum, start: Doubled, fixed: Doubled = ()) -> Iterator[tuple[Doubled, PositiveSystem]]:
    """Yield the conjugates of the regular ``start`` in K's chamber, by walls through ``fixed``, with their systems."""
    found, pending = {start}, [(start, positive_system(datum, start))]
    while pending:  # a neighbour across a noncompact wall is still in K's chamber
        yield (current := pending.pop())
        weight, system = current
        for i in compress(range(datum.rank), system.odd):
            if not dot(fixed, system.simple[i].coroot) and (neighbour := system.simple[i].reflect(weight)) not in found:
                found.add(neighbour)
                pending.append((neighbour, system.across(i)))


def chamber_count(datum: RootDatum) -> int:
    """Return the number of chambers inside K's."""
    compact_heights = (dot(datum.twice_rho_c, root.coroot) // 2 for root in datum.compact_roots)
    return int(_order(sum(key) for key, _ in datum.table) / _order(compact_heights))


def conjugates(datum: RootDatum, lam: Doubled) -> list[Doubled]:
    """List the images of ``lam`` under G's Weyl group that lie in K's chamber, in decreasing order."""
    if (count := chamber_count(datum)) > MAX_SERIES:
        raise TooLargeError(f"this list is too large: it has {count:,} series, and the limit is {MAX_SERIES:,}")
    return sorted((weight for weight, _ in tracked(_chambers(datum, lam), "series", count)), reverse=True)


def chambers_at(datum: RootDatum, lam: Doubled) -> list[PositiveSystem]:
    """List the positive systems that hold K's, and for which the K-dominant ``lam`` is dominant."""
    systems = [system for _, system in islice(_chambers(datum, perturbed(datum, lam), lam), MAX_CHAMBERS + 1)]
    if len(systems) > MAX_CHAMBERS:
        raise TooLargeError(f"the list of chambers at lambda is too large, with over {MAX_CHAMBERS:,}: give chamber=")
    return systems
