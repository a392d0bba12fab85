"""A positive system that holds K's positive roots. Its simple roots are the basis for offsets."""

from collections.abc import Container, Sequence
from dataclasses import dataclass
from functools import lru_cache, reduce
from itertools import accumulate, compress
from operator import xor

from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector as sage_vector
from sage.rings.rational_field import QQ

from sage_upq.caching import cached_property
from sage_upq.groups.roots.root_datum import RootDatum
from sage_upq.pieces.lines import Split
from sage_upq.vectors import (
    Doubled,
    Form,
    Offset,
    Root,
    Vector,
    combination,
    denominator_of,
    dominant_for,
    dot,
    integer_multiple,
    plus,
    quotient,
    unit,
)


@dataclass(eq=False)
class PositiveSystem:
    """The image of the standard simple roots under a Weyl group element."""

    datum: RootDatum
    simple: list[Root]
    #: Whether each simple root is noncompact.
    odd: list[bool]
    #: Linear forms that give the coefficients of a sum of roots, times ``denominator``.
    coweights: list[Form]
    denominator: int

    def across(self, i: int) -> "PositiveSystem":
        """Return the system on the other side of the wall of the i-th simple root."""
        simple, coweights, cartan = self.simple[:], self.coweights[:], self.datum.cartan
        mirror = simple[i]
        coweights[i] = plus(coweights[i], mirror.coroot, -self.denominator)
        for j in compress(range(len(simple)), cartan[i]):
            vector, coroot = simple[j]
            simple[j] = Root(plus(vector, mirror.vector, -cartan[i][j]), plus(coroot, mirror.coroot, -cartan[j][i]))
        return PositiveSystem(self.datum, simple, odd_across(self.datum, self.odd, i), coweights, self.denominator)

    @cached_property
    def noncompact(self) -> tuple[Offset, ...]:
        """The positive weights of p, by height. With equal rank they are the noncompact positive roots."""
        return tuple(self.datum.weights_of_p(self.odd, (key for key, _ in self.datum.table)))

    @cached_property
    def twice_rho_n(self) -> Doubled:
        """The sum of the noncompact positive roots."""
        return self.vector(list(map(sum, zip(*self.noncompact))))

    @cached_property
    def twice_rho(self) -> Doubled:
        """The sum of the positive roots."""
        return plus(self.twice_rho_n, self.datum.twice_rho_c)

    @cached_property
    def compact_simple(self) -> tuple[Root, ...]:
        """The simple roots of K as offsets, with their coroots as forms on offsets."""
        forms, vectors = list(zip(*self.coweights)), list(zip(*(root.vector for root in self.simple)))
        return tuple(
            Root(tuple(x // self.denominator for x in combination(vector, forms)), combination(coroot, vectors))
            for vector, coroot in self.datum.compact_simple
        )

    def twice_rho_outside(self, levi: Sequence[int]) -> Doubled:
        """Return the sum of the positive roots that are not sums of the simple roots with these indices."""
        inside = self.datum.restricted_sum(self.datum.roots_on(levi))
        return plus(self.twice_rho, self.vector(inside), -1)

    def vector(self, offset: Sequence[int]) -> Vector:
        """Return a sum of simple roots as a vector of the weight lattice."""
        return combination(offset, [root.vector for root in self.simple]) or (0,) * self.datum.dimension

    def coroot(self, root: Offset) -> Form:
        """Return the coroot of a positive root, as a form on the weight lattice."""
        return combination(self.datum.coroot_coefficients[root], [own.coroot for own in self.simple])

    def coroot_on_offsets(self, root: Offset) -> Form:
        """Return the same as a form on offsets."""
        return combination(self.datum.coroot_coefficients[root], self.datum.cartan)

    def dominant(self, weight: Vector) -> Vector:
        """Return the conjugate of a weight under G's Weyl group that is dominant for this system."""
        return dominant_for(weight, self.simple)

    def _moved(self, weight: Vector, source: Sequence[Root], target: Sequence[Root]) -> Vector:
        """Apply the Weyl group element that takes some simple roots to others. It fixes the centre."""
        rows, denominator = self.datum.inverse_cartan
        pairings = [dot(weight, root.coroot) for root in source]
        steps = [plus(new.vector, old.vector, -1) for new, old in zip(target, source)]
        shift = combination([dot(row, pairings) for row in rows], steps) if steps else (0,) * len(weight)
        return plus(weight, [quotient(x, denominator) for x in shift])

    def standard_entries(self, weight: Vector) -> Vector:
        """Return the entries that a weight would have if these simple roots were the standard ones."""
        return self._moved(weight, self.simple, self.datum.simple)

    def from_standard(self, weight: Vector) -> Vector:
        """Undo that."""
        return self._moved(weight, self.datum.simple, self.simple)

    def extended(self, twice: Doubled) -> Vector:
        """Extend an integral weight to the whole Cartan subalgebra, with these simple roots as the standard ones."""
        return self.datum.extended(tuple(x // 2 for x in self.standard_entries(twice)))

    def fundamental_weight(self, index: int) -> Vector:
        """Return an integral weight that pairs to 1 with this simple coroot, and to 0 with the others."""
        coroots = matrix(QQ, [root.coroot for root in self.simple])
        return tuple(map(int, coroots.solve_right(sage_vector(QQ, unit(index, len(self.simple))))))

    def split(self, twice: Doubled) -> Split:
        """Return the rational coefficients of any weight on the simple roots, and its central part."""
        coefficients = [QQ(dot(form, twice)) / (2 * self.denominator) for form in self.coweights]
        return Split(coefficients, [QQ(dot(form, twice)) for form in self.datum.centre])

    def offset(self, twice: Doubled) -> Offset | None:
        """Return the coefficients of a weight on the simple roots, or None if it is not a sum of roots."""
        pairs = [divmod(dot(form, twice), 2 * self.denominator) for form in self.coweights]
        if any(remainder for _, remainder in pairs) or any(self.datum.charges_of(twice)):
            return None
        return tuple([coefficient for coefficient, _ in pairs])

    def pattern(self) -> str | None:
        """For U(p,q) and SU(p,q), return the block of each entry of a dominant weight, from the largest down."""
        rank = self.datum.rank
        chain = tuple(tuple(2 if i == j else -(abs(i - j) == 1) for j in range(rank)) for i in range(rank))
        if self.datum.cartan != chain or not any(self.odd):
            return None
        # The first coweight is the coordinate of the largest entry. If that is the k-th, it is -1 on e_(k-1) - e_k.
        k = next((i + 1 for i, root in enumerate(self.datum.simple) if dot(self.coweights[0], root.vector) < 0), 0)
        first = sum(i < k for i in self.datum.noncompact) % 2 == 1
        return "".join("ab"[side] for side in accumulate(self.odd, xor, initial=first))


def odd_across(datum: RootDatum, odd: Sequence[bool], i: int) -> list[bool]:
    """Tell which simple roots are noncompact beyond the i-th wall, where each has gained a multiple of the i-th."""
    beyond = list(odd)
    if odd[i]:
        for j in compress(range(datum.rank), datum.cartan[i]):
            if datum.cartan[i][j] % 2 and len(datum.orbits[j]) == 1:  # a complex root has no parity
                beyond[j] = not odd[j]
    return beyond


def walls_to(datum: RootDatum, labels: Sequence[int], nodes: Container[int]) -> tuple[int, ...]:
    """Return a shortest list of walls among some ``nodes`` to cross, to make a weight's labels there nonnegative."""
    labels, word, i = list(labels), [], 0
    while i < datum.rank:
        if labels[i] < 0 and i in nodes:
            word.append(i)
            label, neighbours = labels[i], list(compress(range(datum.rank), datum.cartan[i]))
            for j in neighbours:
                labels[j] -= label * datum.cartan[j][i]
            i = neighbours[0]
        else:
            i += 1
    return tuple(word)


def positive_system(datum: RootDatum, lam: Vector) -> PositiveSystem:
    """Return the positive system for which the regular weight ``lam`` is dominant."""
    return system_of(datum, walls_to(datum, [dot(lam, root.coroot) for root in datum.simple], range(datum.rank)))


@lru_cache(maxsize=128)
def system_of(datum: RootDatum, word: tuple[int, ...] = ()) -> PositiveSystem:
    """Return the system that is reached from the standard one by crossing the walls in ``word``."""
    standard = PositiveSystem(
        datum, [*datum.simple], [i in datum.noncompact for i in range(datum.rank)], *datum.coweights
    )
    return reduce(PositiveSystem.across, word, standard)


def dominant(datum: RootDatum, weight: Vector) -> Vector:
    """Return the conjugate of a weight under G's Weyl group that is dominant for the standard system."""
    return system_of(datum).dominant(weight)


def perturbed(datum: RootDatum, weight: Vector) -> Doubled:
    """Return a regular weight whose chamber holds ``weight``. Ties are decided by the standard system."""
    # This is no less than rho on any coroot.
    highest = max(datum.rho_labels, default=0) * max((sum(coroot) for _, coroot in datum.table), default=0)
    return plus(system_of(datum).twice_rho, integer_multiple(weight, denominator_of(weight)), 2 * highest + 1)
