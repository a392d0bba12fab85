"""Between the coordinates of a space and the user's coordinates for lambda and mu."""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from operator import eq, ge

from sage.geometry.polyhedron.constructor import Polyhedron
from sage.matrix.constructor import matrix
from sage.matrix.special import block_matrix
from sage.modules.free_module_element import vector
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from sage_upq.aliases import SageExpression, SagePolyhedron, SagePolynomial, SageRational, SageRing
from sage_upq.caching import cached_property
from sage_upq.groups.real_form import RealForm
from sage_upq.groups.roots.positive_system import PositiveSystem
from sage_upq.pieces.quasipolynomial import QuasiPolynomial
from sage_upq.regions.polynomials import formula_terms
from sage_upq.regions.space import space_of
from sage_upq.residues.cones import Cone
from sage_upq.vectors import Vector, dot, negated


class Chart:
    """The chamber of ``system``, in the flat coordinates that ``group`` reads: lambda's, then mu's."""

    def __init__(self, group: RealForm, system: PositiveSystem) -> None:
        self.group = group
        self.system = system
        self.space = space_of(system.datum.cartan, tuple(system.odd), system.datum.table)
        self._embedding = embedding = group.coordinates().embedding()
        self.size = embedding.ncols()
        entries = embedding.pseudoinverse(algorithm="exact").transpose()  # user's coordinates to the lattice's
        labels = matrix(QQ, [root.coroot for root in system.simple]) * entries
        coefficients = matrix(QQ, system.coweights) * entries / system.denominator
        #: Its rows are the coordinates of the space.
        self._forms = block_matrix([[labels, 0 * labels], [-coefficients, coefficients]], subdivide=False)
        normals, zero = embedding.right_kernel_matrix(), [0] * self.size
        self._equations = [row for normal in normals for row in ([*normal, *zero], [*zero, *normal])]
        self._equations += [[*negated(form), *form] for form in system.datum.centre]

    def flat(self, entries: Sequence[SageRational]) -> list[SageRational]:
        """Return the user's coordinates of the weight with these entries."""
        return list(vector(QQ, entries) * self._embedding)

    def point(self, lam: Sequence[SageRational], mu: Sequence[SageRational]) -> list[SageRational] | None:
        """Return the point of the space for two lists of entries, or None if their totals differ."""
        pair = vector(QQ, self.flat(lam) + self.flat(mu))
        return None if any(dot(equation, pair) for equation in self._equations) else list(self._forms * pair)

    def form(self, form: Sequence[int]) -> list[SageRational]:
        """Return a linear form of the space in the user's coordinates."""
        return list(vector(QQ, form) * self._forms)

    def cone(self, inequalities: Iterable[Vector]) -> SagePolyhedron:
        """Return a cone of the space as a Sage polyhedron in (lambda, mu)."""
        rows = [[0, *self.form(form)] for form in inequalities]
        return Polyhedron(ieqs=rows, eqns=[[0, *equation] for equation in self._equations], base_ring=QQ)

    def section(self, inequalities: Iterable[Vector], lam: Sequence[SageRational]) -> SagePolyhedron:
        """Return the section of a cone of the space at the entries ``lam``, as a Sage polyhedron in mu."""
        fixed = self.flat(lam)

        def rows(forms: Iterable[Sequence[SageRational]]) -> list[list[SageRational]]:
            return [[dot(form, fixed), *form[self.size :]] for form in forms]

        return Polyhedron(ieqs=rows(map(self.form, inequalities)), eqns=rows(self._equations), base_ring=QQ)

    @cached_property
    def ring(self) -> SageRing:
        """The polynomials in lambda1, ..., mu1, ..."""
        return PolynomialRing(QQ, [f"{name}{i + 1}" for name in ("lambda", "mu") for i in range(self.size)])

    def formula(self, cell: Cone) -> QuasiPolynomial:
        """Return the multiplicity on a cone of the space that no break runs through."""
        shift = (0,) * self.space.rank + self.space.root_sum
        coordinates = [dot(row, self.ring.gens()) - QQ((x, 2)) for row, x in zip(self._forms, shift)]
        terms = formula_terms(self.space, self.space.generic(cell.centre()), coordinates, self.ring)
        if self.group.coordinates().form.is_unitary():
            terms = [(wave, [self._shortest(polynomial)]) for wave, (polynomial,) in terms]
        return QuasiPolynomial(self.ring, terms, coordinates)

    def _shortest(self, polynomial: SagePolynomial) -> SagePolynomial:
        """Use the equations to eliminate the variable that leaves the fewest terms, if there are few enough to read."""
        for row in self._equations if polynomial.number_of_terms() <= 100 else ():
            equation = dot(row, self.ring.gens())
            options = (polynomial.subs({x: x - equation / c}) for x, c in zip(self.ring.gens(), row) if c)
            polynomial = min([polynomial, *options], key=lambda option: option.number_of_terms())
        return polynomial

    def inequality(self, form: Vector) -> SagePolynomial:
        """Return a form as a short polynomial with coprime integer coefficients."""
        polynomial = self._shortest(dot(self.form(form), self.ring.gens()))
        return polynomial / abs(polynomial.content())

    def relations(self, inequalities: Iterable[Vector]) -> list[SageExpression]:
        """Return the symbolic relations of a cone of the space."""
        equations = (dot(row, self.ring.gens()) for row in self._equations)
        return [_relation(self.inequality(form), ge) for form in inequalities] + [_relation(x, eq) for x in equations]

    def section_relations(self, inequalities: Sequence[Vector], lam: Sequence[SageRational]) -> list[SageExpression]:
        """Return those of its section at the entries ``lam``, without the ones that follow from others."""
        section, mu = self.section(inequalities, lam), self.ring.gens()[self.size :]
        if section.is_empty():
            return [SR.zero() >= 1]
        fixed, left, found = [*self.flat(lam), *mu], list(section.inequalities()), []
        for polynomial in (self.inequality(form)(*fixed) for form in inequalities):  # these are the shortest
            row = vector(QQ, [polynomial.constant_coefficient(), *map(polynomial.monomial_coefficient, mu)])
            span = matrix(QQ, [row, *section.equations()]).row_space()
            if same := next((facet for facet in left if facet.vector() in span), None):
                left.remove(same)
                found.append(_relation(polynomial, ge))
        return found + [_relation(dot(row.vector(), [1, *mu]), eq) for row in section.equations()]


def sides(polynomial: SagePolynomial) -> tuple[SagePolynomial, SagePolynomial]:
    """Write a polynomial as the difference of two with positive coefficients."""
    left = sum((c * monomial for c, monomial in polynomial if c > 0), polynomial.parent().zero())
    return left, left - polynomial


def _relation(
    polynomial: SagePolynomial, relate: Callable[[SageExpression, SageExpression], SageExpression]
) -> SageExpression:
    """Compare a linear polynomial with zero, with positive coefficients on both sides."""
    return relate(*map(SR, sides(polynomial)))


chart_of = lru_cache(maxsize=32)(Chart)
