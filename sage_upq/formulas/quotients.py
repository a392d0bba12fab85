"""
From the coefficients of generalised Verma modules to the multiplicities of unitary highest weight modules.

Each of the latter is its own Verma module plus Enright's other terms, which are higher conjugates of its parameter. So
the change of basis is triangular, and stays within an orbit of the Weyl group. A parameter is an infinitesimal
character that is dominant for K, doubled.
"""

from collections.abc import Iterator
from heapq import heapify, heappop, heappush
from math import ceil, floor

from sage.rings.rational_field import QQ

from sage_upq.formulas import enright
from sage_upq.formulas.parameter import Parameter
from sage_upq.formulas.restriction import Restriction
from sage_upq.formulas.unitarity import place
from sage_upq.groups.coordinates.base import halved
from sage_upq.groups.hermitian import hermitian_factors
from sage_upq.pieces.spans import Span
from sage_upq.runtime.checkpoints import checkpoint
from sage_upq.runtime.progress import tracked
from sage_upq.vectors import Doubled, Root, dot, plus, reflected, way_to_dominant


class Quotients:
    """The modules of the subgroup of a restriction. A factor that passes through is irreducible already."""

    def __init__(self, restriction: Restriction) -> None:
        self.restriction = restriction
        self._group, self._level = restriction.group, restriction.level_form
        self._system = system = restriction.system
        self._factors = [x for x in hermitian_factors(system) if system.simple[x.b].vector not in restriction.passed]
        self._noncompact = [Root(system.vector(x), system.coroot(x)) for own in self._factors for x in own.roots()]
        self._lowest_roots = [system.simple[factor.b] for factor in self._factors]
        #: From a parameter to the highest weight of its lowest K-type.
        self._shift = plus(system.twice_rho_n, system.datum.twice_rho_c, -1)

    def _is_unitary(self, nu: Doubled) -> bool:
        tau = list(map(halved, plus(nu, self._shift)))
        return all(place(factor, tau).is_unitary() for factor in self._factors)

    def _higher_terms(self, nu: Doubled) -> list[tuple[int, Doubled]]:
        if all(dot(nu, root.coroot) >= 0 for root in self._lowest_roots):  # then no noncompact root is negative on it
            return []
        terms = enright.verma_terms(Parameter(self._group, nu, self._system.twice_rho), self._factors)
        return [(sign, term.lam) for sign, term in terms[1:]]

    def peeled(self, coefficients: dict[Doubled, int], twice_bound: int) -> dict[Doubled, int]:
        """Return the multiplicities, from all the coefficients on which the level form is at most a bound."""
        found, pending = dict(coefficients), [(dot(self._level, nu), nu) for nu in coefficients]
        heapify(pending)
        while pending:
            checkpoint()
            nu = heappop(pending)[1]
            for sign, higher in self._higher_terms(nu) if found[nu] else ():
                if (level := dot(self._level, higher)) <= twice_bound:
                    if higher not in found:
                        heappush(pending, (level, higher))
                    found[higher] = found.get(higher, 0) - sign * found[nu]
        return {nu: count for nu, count in found.items() if count}

    def _lower_conjugates(self, nu: Doubled, velocity: Doubled) -> dict[Doubled, Doubled]:
        """
        Return those that may have ``nu`` as a term, each with the same conjugate of ``velocity``.

        Enright's terms come one reflection at a time, and each adds a multiple of a noncompact root. That never lowers
        the label of the highest weight on a noncompact simple root, which in a unitary module is not negative.
        """
        compact = self._system.datum.compact_simple
        found, pending = {nu: velocity}, [nu]
        for point in tracked(iter(pending), "conjugates"):
            for root in self._noncompact:
                if (twice := dot(point, root.coroot)) > 0 and twice % 2 == 0:
                    lower, way = way_to_dominant(root.reflect(point), compact)
                    may_be_unitary = all(dot(plus(lower, self._shift), b.coroot) >= 0 for b in self._lowest_roots)
                    if may_be_unitary and lower not in found and all(dot(lower, own.coroot) for own in compact):
                        found[lower] = reflected(root.reflect(found[point]), way)
                        pending.append(lower)
        return found

    def combination(self, nu: Doubled, velocity: Doubled) -> list[tuple[int, Doubled, Doubled]]:
        """Write the multiplicity at ``nu`` as multiples of the coefficients at conjugates, each with its velocity."""
        if not self._is_unitary(nu):
            return []
        conjugates, weights = self._lower_conjugates(nu, velocity), {nu: 1}
        for lower in tracked(sorted(conjugates, key=lambda x: dot(self._level, x), reverse=True)[1:], "conjugates"):
            if self._is_unitary(lower):
                weights[lower] = -sum(sign * weights.get(higher, 0) for sign, higher in self._higher_terms(lower))
        return [(weight, point, conjugates[point]) for point, weight in weights.items() if weight]

    def steady_spans(self, nu: Doubled, velocity: Doubled, span: Span) -> Iterator[Span]:
        """
        Cut a line into spans, on each of which that combination is the same. The velocity is integral on the coroots.

        Every test above compares a pairing with a coroot to a number, which is at most rho's largest pairing plus 1
        in size. So a span is one point near the wall of a root, or else lies between the walls.
        """
        datum = self._system.datum
        twice_reach = 2 * (max((sum(coroot) for _, coroot in datum.table), default=0) + 1)
        ends = -twice_reach, twice_reach  # the parameter is doubled
        near: set[int] = set()
        for root in datum.positive_roots.values():
            if speed := dot(velocity, root.coroot):
                low, high = sorted((end - QQ(dot(nu, root.coroot))) / QQ(speed) for end in ends)
                near.update(range(floor(low), ceil(high) + 1))
        first, last = span
        for t in sorted(t for t in near if first <= t and (last is None or t <= last)):
            if first < t:
                yield first, t - 1
            yield t, t
            first = t + 1
        if last is None or first <= last:
            yield first, last
