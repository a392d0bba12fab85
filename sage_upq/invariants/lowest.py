"""
Vogan's lowest K-types: those of least height, as Atlas measures it. And the expansion in tempered representations.

Make the highest weight plus 2 rho_c dominant for G, subtract rho, and take the nearest dominant point. For a lowest
K-type of an irreducible module, the result is a projection of a conjugate of the infinitesimal character. So it is
below the dominant conjugate, which bounds its height, and its offset in each coordinate.
"""

from collections import Counter
from collections.abc import Sequence
from heapq import heappop, heappush
from typing import NamedTuple

from sage_upq.formulas.parameter import Parameter
from sage_upq.formulas.signed_list import SignedList
from sage_upq.formulas.standard_modules import tempered_sums
from sage_upq.groups.roots.atlas_height import twice_atlas_floor, twice_atlas_heights, twice_height
from sage_upq.kernels.expansion.terms import Cut
from sage_upq.runtime.progress import Progress
from sage_upq.tables import listing
from sage_upq.tables.columns import as_doubled
from sage_upq.tables.extent import TWICE_ATLAS_STEP
from sage_upq.vectors import Doubled, plus

#: A search starts with this many simple roots above its floor, and doubles them.
_FIRST_HEIGHT = 4


def twice_top(parameter: Parameter) -> int:
    """Return twice the height of the dominant infinitesimal character, which no tempered term of the sum is above."""
    return twice_height(parameter.system, parameter.system.dominant(parameter.lam))


def of_one_sum(sums: SignedList) -> list[Doubled]:
    """Return the lowest K-types of a list of one. There are none if the sum is zero."""
    ((_, parameter),), (block,) = sums.terms, sums.blocks
    system, origin = parameter.system, parameter.origin
    if parameter.is_good():
        return [origin]
    highest = plus(system.dominant(parameter.lam), system.twice_rho_n)
    ceiling = tuple(int(x.floor()) for x in system.split(plus(highest, origin, -1)).coordinates)
    most, floor, height = twice_top(parameter), twice_atlas_floor(system, origin), 0
    while True:
        height = min(2 * height + _FIRST_HEIGHT, sum(ceiling))
        offsets = listing.offsets_within(sums, block, Cut(height, ceiling), None).offsets
        heights = twice_atlas_heights(system, origin, offsets)
        least = min([most, *heights.tolist()])
        if least < floor + TWICE_ATLAS_STEP * (height + 1) or height == sum(ceiling):
            return sorted(plus(origin, system.vector(x), 2) for x in offsets[heights == least].tolist())


def _twice_floor(sums: SignedList) -> int:
    return max(0, min((twice_atlas_floor(own.system, own.origin) for _, own in sums.terms), default=0))


def up_to(sums: SignedList, twice_most: int) -> list[Doubled]:
    """Return the lowest K-types of any list, if they are no higher than a doubled Atlas height."""
    floor, height = _twice_floor(sums), 0
    while True:
        bound = min(floor + TWICE_ATLAS_STEP * height, twice_most)
        found, heights = listing.up_to_atlas_height(sums, bound)
        if len(heights):
            return sorted(as_doubled(found.offsets[heights == heights.min()], sums.denominator))
        if bound == twice_most:
            return []
        height += height // 2 + 1


class Constituent(NamedTuple):
    """A multiple of a list, and twice a height that none of its tempered terms is above."""

    coefficient: int
    sums: SignedList
    twice_top: int


def of_total(constituents: Sequence[Constituent]) -> list[Doubled]:
    """
    Return the lowest K-types of a sum of representations.

    They are taken from the lowest up. Where those so far end before the next begins, and have no K-type up to their
    end, they cancel at every height. So the search need not pass through the gap.
    """
    pending = sorted(constituents, key=lambda own: _twice_floor(own.sums), reverse=True)
    while pending:
        run = [pending.pop()]
        top = run[0].twice_top
        while pending and _twice_floor(pending[-1].sums) <= top:
            run.append(pending.pop())
            top = max(top, run[-1].twice_top)
        terms = ((own.coefficient * times, parameter) for own in run for times, parameter in own.sums.terms)
        if found := up_to(SignedList.collected(run[0].sums.group, terms), top):
            return found
    return []


def tempered_terms(sums: SignedList, twice_most: int) -> dict[Doubled, int]:
    """
    Return the coefficients of the tempered representations, by their lowest K-types, none of which is above a bound.

    Each holds its lowest K-type once, and its others are higher. So subtract the one of a lowest K-type that is left.
    """
    left: Counter[Doubled] = Counter()
    queue: list[tuple[int, Doubled]] = []

    def add(times: int, own: SignedList) -> None:
        (parameters, counts), heights = listing.up_to_atlas_height(own, twice_most)
        for mu, count, height in zip(map(tuple, parameters.tolist()), counts.tolist(), heights.tolist()):
            if mu not in left:
                heappush(queue, (height, mu))
            left[mu] += times * count

    add(1, sums)
    found = {}
    with Progress("tempered terms") as progress:
        while queue:
            height, mu = heappop(queue)
            if left[mu]:
                found[mu] = left[mu]
                if height < twice_most:
                    add(-found[mu], SignedList.collected(sums.group, tempered_sums(sums.group, mu)))
                progress.advance()
    return found
