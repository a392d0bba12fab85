"""
The grading of a principal series that is spherical in each simple factor that is not complex or compact.

By Kostant and Rallis, the polynomials on p are the invariants of K times the *harmonic* ones, which have the K-types of
the spherical series. The invariants are free, with the degrees d of the Weyl group of the restricted roots. So::

    the series = S(p) times the product of 1 - q^d.

A complex factor needs only half of those vectors. Its series is graded by Lusztig's q-analogue of its dominant weight:
the Blattner sum on the positive roots. For the weight 0 that is the same grading, by Hesselink.
"""

from collections.abc import Sequence
from math import prod

from sage_upq.blattner.frames import frame_of
from sage_upq.blattner.graded import GradedSum, with_degree
from sage_upq.blattner.sums import BlattnerSum
from sage_upq.caching import cached_property
from sage_upq.counting.degrees import of_first_term
from sage_upq.formulas.gradings import ByPowers, KTypeGrading
from sage_upq.formulas.standard_modules import open_orbit
from sage_upq.groups.roots.dynkin import components, degrees_of_invariants
from sage_upq.groups.roots.orbits import Kind
from sage_upq.groups.roots.positive_system import system_of
from sage_upq.groups.roots.root_datum import RootDatum
from sage_upq.pieces.hilbert_series import POLE, Q_RING
from sage_upq.vectors import Doubled, Offset, Root, dominant_for, dot, negated, scaled, unit


def real_nodes(datum: RootDatum) -> list[int]:
    """Return the nodes of the whole diagram that are in the simple factors that are not complex or compact."""
    kinds, found = open_orbit(datum).kinds, []
    for _, nodes in components(datum.whole.cartan, range(datum.whole.rank)):
        is_complex = datum.involution[nodes[0]] not in nodes
        if not is_complex and any(kinds[node] is not Kind.COMPACT for node in nodes):
            found += nodes
    return found


def _restricted_degrees(datum: RootDatum, white: Sequence[int]) -> list[int]:
    """
    Return the degrees d, from the heights of the restricted roots that are not twice another.

    A simple restricted root comes from a white node of the Satake diagram and from its partner.
    """
    orbit = open_orbit(datum)
    classes = {frozenset((node, orbit.partner(node))) for node in white}
    roots = {tuple(sum(root[node] for node in own) for own in classes) for root, _ in datum.whole.table}
    heights = map(sum, roots - {scaled(root, 2) for root in roots})  # that drops 0 too
    return list(degrees_of_invariants(heights, len(classes)).elements())


class Harmonic(ByPowers):
    """The sum ``total`` of the complex factors, times the harmonic polynomials of the factors on these ``nodes``."""

    def __init__(self, total: BlattnerSum, datum: RootDatum, nodes: Sequence[int]) -> None:
        super().__init__(total, is_acyclic=True)
        white = [node for node in nodes if open_orbit(datum).kinds[node] is not Kind.COMPACT]
        own = sorted({datum.orbit_of[node] for node in nodes})
        positive = [x for x in system_of(datum).noncompact if any(x[k] for k in own)]
        #: The weights of p other than 0.
        self.weights = [*positive, *map(negated, positive)]
        # The weight 0 occurs once for each pair of nodes. It gives no vector, but a factor 1 / (1 - q).
        q, degrees = Q_RING.gen(), _restricted_degrees(datum, white)
        self.numerator = list(map(int, prod(1 - q**d for d in degrees) // POLE ** (len(nodes) - len(own))))
        self._simple = [Root(unit(k, datum.rank), datum.cartan[k]) for k in own]
        self._black = {datum.orbit_of[node] for node in nodes if node not in white}
        self._has_real_rank_one = len(degrees) == 1 and not total.frame.vectors

    @cached_property
    def graded_sum(self) -> GradedSum:
        """The sum of the whole symmetric algebra."""
        return with_degree(self.total, self.weights)

    def degrees(self, offset: Offset) -> range:
        """
        A degree of a K-type is an eigenvalue on it of half the neutral element of a principal nilpotent in p.

        Up to G's Weyl group, that is 1 on the white simple roots and 0 on the black. In real rank 1, each harmonic
        K-type is a Cartan product of those of the lowest degrees, and occurs as soon as its weight does.
        """
        highest = sum(x for k, x in enumerate(dominant_for(offset, self._simple)) if k not in self._black)
        found = of_first_term(self.graded_sum, offset, range(highest + 1))
        return found[:1] if self._has_real_rank_one else found


def of_principal(datum: RootDatum, lowest: Doubled) -> KTypeGrading | None:
    """Return the grading of the minimal series with this lowest K-type, if that is trivial on the real factors."""
    system, nodes = system_of(datum), real_nodes(datum)
    own = {datum.orbit_of[node] for node in nodes}
    if any(dot(lowest, datum.simple[k].coroot) != dot(datum.twice_rho_c, datum.simple[k].coroot) for k in own):
        return None
    vectors = tuple(x for x in system.noncompact if not any(x[k] for k in own))
    base = tuple(dot(lowest, root.coroot) // 2 for root in datum.compact_simple)
    total = BlattnerSum(frame_of(vectors, system.compact_simple, datum.rank), base)
    return KTypeGrading(Harmonic(total, datum, nodes) if nodes else ByPowers(total, is_acyclic=True), system, lowest)
