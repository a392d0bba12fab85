"""The residue of Kostant's function at one ordered basis, kept as a formula in the point h."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from math import factorial, prod
from typing import Any

from numpy.typing import NDArray
from sage.matrix.constructor import matrix
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from sage_upq.aliases import SagePolynomial, SageRational, Scalar
from sage_upq.caching import cached_property
from sage_upq.residues.arrangement import Basis, Edge
from sage_upq.residues.flags import Truncation, level
from sage_upq.residues.lattice import cleared, hermite_form
from sage_upq.residues.torus import (
    CYCLOTOMIC,
    TorusPoint,
    cyclotomic_polynomial,
    todd_series,
    todd_slopes,
    torus_points,
    traces,
)
from sage_upq.runtime.checkpoints import checkpoint
from sage_upq.vectors import Vector, dot

#: ``(j, k, None)`` is y_j^k / k!, and ``(j, k, shift)`` is binomial(y_j + shift, k).
Factor = tuple[int, int, int | None]
Monomial = tuple[Factor, ...]

_MAX_CACHED_CLASSES = 64


class Factors(dict[Factor, Scalar]):
    """The factors at a point y, without their k!, computed when first needed. Entries may be polynomials."""

    def __init__(self, y: Sequence[Scalar]) -> None:
        self._y = y

    def __missing__(self, factor: Factor) -> Scalar:
        j, k, shift = factor
        y = self._y[j]
        self[factor] = value = y**k if shift is None else prod(y + shift - i for i in range(k))
        return value


class Formula:
    """A sum of rational multiples of monomials, in Horner's form over a common denominator."""

    def __init__(self, terms: Iterable[tuple[Monomial, SageRational]]) -> None:
        scaled = {monomial: c / prod(factorial(k) for _, k, _ in monomial) for monomial, c in terms if c}
        numerators, denominator = cleared(list(scaled.values()))
        self._scale = QQ((1, denominator))
        self._tree = _nested(zip(scaled, numerators))

    def __call__(self, factors: Factors) -> Scalar:
        return self._scale * _horner(self._tree, factors)

    def weighted(self, factors: Factors, weights: NDArray) -> SageRational:
        """Return a weighted sum of values, for a point whose entries are arrays."""
        return self._scale * (weights * _horner(self._tree, factors)).sum()


_Tree = tuple[int, list[tuple[Factor, Any]]]


def _nested(terms: Iterable[tuple[Monomial, int]]) -> _Tree:
    constant, branches = 0, defaultdict(list)
    for monomial, coefficient in terms:
        if monomial:
            branches[monomial[0]].append((monomial[1:], coefficient))
        else:
            constant = coefficient
    return constant, [(factor, _nested(rest)) for factor, rest in branches.items()]


def _horner(tree: _Tree, factors: Factors) -> Scalar:
    total, branches = tree
    for factor, branch in branches:
        total += factors[factor] * (_horner(branch, factors) if branch[1] else branch[0])
    return total


def _powers(k: Vector) -> Monomial:
    return tuple((j, power, None) for j, power in enumerate(k) if power)


class Orbit:
    """The terms of one Galois orbit of torus points: a rational formula for each value of the phase."""

    def __init__(self, point: TorusPoint, terms: Iterable[tuple[Monomial, Scalar]]) -> None:
        self.point = point
        self._terms = [(monomial, traces(point.order, coefficient)) for monomial, coefficient in terms]
        self._formulas: dict[int, Formula] = {}

    def formula(self, phase: int) -> Formula:
        """Return the sum over the orbit, for the points y with this phase."""
        if (found := self._formulas.get(phase)) is None:
            found = Formula((monomial, by_phase[phase]) for monomial, by_phase in self._terms)
            if len(self._formulas) < _MAX_CACHED_CLASSES:
                self._formulas[phase] = found
        return found


class BasisResidue:
    """
    The residues at a flag, in coordinates y on the lattice that are adapted to it.

    Their basis is a basis of the lattice, which absorbs the theorem's factor 1/vol(M).
    """

    def __init__(self, vectors: Sequence[Vector], forms: Sequence[Vector]) -> None:
        self.forms = forms
        self.rank = len(forms)
        self._lattice_vectors = vectors

    @staticmethod
    def of_basis(vectors: Sequence[Vector], basis: Basis) -> "BasisResidue":
        """Find the adapted coordinates by Hermite's form."""
        change = hermite_form(matrix(ZZ, len(basis), len(basis), [vectors[i] for i in basis]).transpose())[1]
        return BasisResidue(vectors, [tuple(map(int, row)) for row in change])

    def coordinates(self, point: Sequence[Scalar]) -> Vector:
        """Return y."""
        return tuple([dot(form, point) for form in self.forms])

    @cached_property
    def vectors(self) -> list[Vector]:
        """The whole list, in the coordinates y."""
        return [self.coordinates(vector) for vector in self._lattice_vectors]

    def _top_terms(self) -> Iterable[tuple[Vector, SageRational]]:
        """Yield each k with the residue of ``u^k / prod(vectors)``."""
        if not self.rank:
            return [((), QQ.one())]
        truncation = Truncation(self.vectors, self.rank)
        return ((k, c[0]) for k, c in truncation.residues(truncation.inverse_of_units()).items())

    @cached_property
    def volume(self) -> Formula:
        """The residue of ``e^y / prod(vectors)``."""
        return Formula((_powers(k), coefficient) for k, coefficient in self._top_terms())

    @cached_property
    def orbits(self) -> list[Orbit]:
        """The residues of Kostant's function."""
        return [Orbit(point, self._kostant_terms(point)) for point in torus_points(self.vectors, self.rank)]

    def _kostant_terms(self, point: TorusPoint) -> list[tuple[Monomial, Scalar]]:
        checkpoint()
        order, phases = point.order, [point.phase(vector) for vector in self.vectors]
        poles = [vector for vector, phase in zip(self.vectors, phases) if not phase]
        minimal, constant = cyclotomic_polynomial(order), CYCLOTOMIC.one()
        for phase in filter(None, phases):
            constant = constant * todd_series(order, phase, 0)[0] % minimal
        if len(poles) == self.rank:
            return [((), constant / prod(pole[level(pole)] for pole in poles))]
        truncation = Truncation(poles, self.rank, minimal.list())
        slopes = [todd_slopes(order, phase, truncation.degree) for phase in phases]
        todd = _product_from_slopes(truncation, self.vectors, slopes)
        residues = truncation.residues(truncation.cut(todd * truncation.inverse_of_units()))
        if order <= 2:
            return [(_powers(k), constant[0] * c[0]) for k, c in residues.items()]
        return [(_powers(k), constant * CYCLOTOMIC(c) % minimal) for k, c in residues.items()]


def _product_from_slopes(
    truncation: Truncation, vectors: Sequence[Vector], slopes: Sequence[list[SagePolynomial]]
) -> SagePolynomial:
    """
    Multiply the series f(vector . u), each with f(0) = 1 and given by x f'(x) / f(x).

    If S_k is the sum of their terms of degree k, the product has n T_n = sum of S_k T_(n-k).
    """
    ring, degree = truncation.ring, truncation.degree
    sums = [ring.zero()] * (degree + 1)
    for vector, slope in zip(vectors, slopes):
        form, power = truncation.linear(vector), ring.one()
        for k in range(1, degree + 1):
            if not (power := truncation.cut(power * form)):
                break
            if slope[k]:
                sums[k] += truncation.scalar(slope[k].list()) * power
    parts = [ring.one()]
    for n in range(1, degree + 1):
        parts.append(truncation.cut(sum((sums[k] * parts[n - k] for k in range(1, n + 1)), ring.zero())) / n)
    return sum(parts)


class FlowResidue(BasisResidue):
    """
    The same for roots e_i - e_j, by the flow formula ``prod (1 + u_i)^e_i / prod (u_i - u_j)``.

    Each edge of the basis joins the cluster of its tail to that of its head, at a distance x. Then
    ``(1 + u + x)^E`` is the sum of ``binomial(E, k) x^k (1 + u)^(E - k)``, so only the residues of
    monomials are needed, and y_j is the sum of h over the j-th cluster that is absorbed.
    """

    def __init__(
        self, vectors: Sequence[Vector], basis: Basis, edges: Sequence[Edge], lattice: Sequence[Sequence[int]]
    ) -> None:
        cluster_of = {vertex: frozenset([vertex]) for edge in edges for vertex in edge}
        self.clusters = []
        for tail, head in (edges[i] for i in basis):
            self.clusters.append(cluster_of[tail])
            union = cluster_of[tail] | cluster_of[head]
            cluster_of.update(dict.fromkeys(union, union))
        #: The sum of the exponents e_i over each cluster, less y.
        self.shifts = [sum(tail in cluster for tail, _ in edges) - len(cluster) for cluster in self.clusters]
        super().__init__(vectors, [tuple(sum(row[v] for v in cluster) for row in lattice) for cluster in self.clusters])

    @cached_property
    def orbits(self) -> list[Orbit]:
        """The residue of the flow formula. The only torus point is 1."""
        inside = [[i for i, part in enumerate(self.clusters[:j]) if part < c] for j, c in enumerate(self.clusters)]

        def binomials(k: Vector) -> Monomial:
            return tuple((j, n, self.shifts[j] - sum(k[i] for i in inside[j])) for j, n in enumerate(k) if n)

        return [Orbit(TorusPoint(1, (0,) * self.rank), ((binomials(k), c) for k, c in self._top_terms()))]
