"""The public class for a region of polynomiality, and the covers of a whole chamber."""

from collections.abc import Iterable

from sage.misc.latex import latex
from sage.structure.sage_object import SageObject

from sage_upq.aliases import Input, MaybePeriodic, SageExpression, SagePolyhedron, SagePolynomial
from sage_upq.caching import cached_property
from sage_upq.groups.k_type import read_point
from sage_upq.groups.parameters import read_group, read_lambda, read_pattern
from sage_upq.groups.real_form import RealForm, Upq
from sage_upq.groups.roots.positive_system import positive_system
from sage_upq.pieces.quasipolynomial import QuasiPolynomial
from sage_upq.regions.cells import MAX_COVER_WALLS, cover, outside_cells
from sage_upq.regions.chart import chart_of, sides
from sage_upq.regions.kirwan import kirwan_cone
from sage_upq.residues.cones import Cone
from sage_upq.vectors import Doubled, Vector, dot


class Region(SageObject):
    r"""
    A closed cone of pairs `(\lambda, \mu)` on which the multiplicity is given by one formula.

    Both are Harish-Chandra parameters, with their blocks flattened. The formula holds at every regular
    integral pair of the cone, on its boundary too. ``print`` shows the formula and the inequalities.

    EXAMPLES::

        sage: from sage_upq import DiscreteSeries
        sage: series = DiscreteSeries([[2, -3], [1]])
        sage: R = series.region(series.lowest_k_type()); R
        Region of U(2,1) with 4 facets
        sage: print(R)
        m = 1
        on the cone
          lambda1 >= lambda3
          lambda3 >= lambda2
          mu1 >= lambda1
          lambda2 >= mu2

    TESTS::

        sage: TestSuite(R).run()
    """

    def __init__(self, group: RealForm, twice_lambda: Doubled, facets: Iterable[Vector]) -> None:
        """``twice_lambda`` picks the chamber, and the ``facets`` are forms on its space."""
        if not group.coordinates().form.is_linear():
            raise ValueError(
                "regions are for linear groups: those of the group that this one covers have the same cones and "
                "top-degree parts"
            )
        self._lambda = twice_lambda
        self._chart = chart_of(group, positive_system(group.root_datum(), twice_lambda))
        self._facets = tuple(
            sorted(facets, key=lambda form: (any(form[len(form) // 2 :]), [-abs(x) for x in form], form))
        )

    def __reduce__(self) -> tuple[object, ...]:
        return Region, (self._chart.group, self._lambda, self._facets)

    def _key(self) -> tuple[object, ...]:
        return self._chart.group, tuple(self._chart.system.simple), self._facets

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Region) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def _repr_(self) -> str:
        return f"Region of {self._chart.group.name()} with {len(self._facets)} facets{self._style_note()}"

    def _style_note(self) -> str:
        return self._chart.group.coordinates().style_note()

    def _sides(self) -> list[tuple[SagePolynomial, SagePolynomial]]:
        return list(map(sides, self.inequalities()))

    def __str__(self) -> str:
        heading = f"m = {self.polynomial()}\non the cone{self._style_note()}"
        return "\n  ".join([heading, *(f"{x} >= {y}" for x, y in self._sides())])

    def _latex_(self) -> str:
        rows = " \\\\\n".join(rf"{latex(x)} \geq {latex(y)}" for x, y in self._sides())
        cone = rf"\begin{{cases}} {rows} \end{{cases}}"
        if note := self._style_note():
            cone += rf" \text{{{note}}}"
        return rf"{latex(self.polynomial())} \quad \text{{on}} \quad {cone}"

    @cached_property
    def _cone(self) -> SagePolyhedron:
        return self._chart.cone(self._facets)

    @cached_property
    def _formula(self) -> QuasiPolynomial:
        return self._chart.formula(Cone.of(self._facets, 2 * self._chart.space.rank))

    def cone(self) -> SagePolyhedron:
        r"""
        Return the cone, as a Sage polyhedron in the coordinates `(\lambda, \mu)`.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: C = DiscreteSeries([[5/2, -3/2], [3/2, -5/2]]).region([[207/2, -3/2], [3/2, -207/2]]).cone()
            sage: C.dim(), (5/2, -3/2, 3/2, -5/2, 207/2, -3/2, 3/2, -207/2) in C
            (7, True)
        """
        return self._cone

    def inequalities(self) -> list[SagePolynomial]:
        r"""
        Return the linear forms that are nonnegative on the cone, one for each facet.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: DiscreteSeries([[1/2], [-1/2]]).region([[5], [-5]]).inequalities()
            [lambda1 - lambda2, -lambda1 + mu1]
        """
        return [self._chart.inequality(form) for form in self._facets]

    def relations(self, lam: Input = None) -> list[SageExpression]:
        r"""
        Return the symbolic inequalities and equations of the cone; or with ``lam``, those of that :meth:`section`.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: R = DiscreteSeries([[1/2], [-1/2]]).region([[5], [-5]])
            sage: R.relations()
            [lambda1 >= lambda2, mu1 >= lambda1, mu1 + mu2 == lambda1 + lambda2]
            sage: R.relations([[3], [1]])
            [mu1 >= 3, mu1 + mu2 == 4]
        """
        if lam is None:
            return self._chart.relations(self._facets)
        return self._chart.section_relations(self._facets, self._chart.group.coordinates().read(lam, "lambda"))

    def contains(self, lam: Input, mu: Input = None, *, highest_weight: Input = None) -> bool:
        r"""
        Tell whether the cone holds a pair of rational weights, taken as they are.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: R = DiscreteSeries([[1/2], [-1/2]]).region([[5], [-5]])
            sage: R.contains([[3], [1]], [[4], [0]]), R.contains([[3], [1]], [[2], [2]])
            (True, False)
        """
        group = self._chart.group
        point = self._chart.point(group.coordinates().read(lam, "lambda"), read_point(mu, highest_weight, group))
        return point is not None and all(dot(form, point) >= 0 for form in self._facets)

    def section(self, lam: Input) -> SagePolyhedron:
        r"""
        Return the `\mu` that go with one `\lambda`, as a Sage polyhedron.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: DiscreteSeries([[1/2], [-1/2]]).region([[5], [-5]]).section([[3], [1]]).vertices()
            (A vertex at (3, 1),)
        """
        return self._chart.section(self._facets, self._chart.group.coordinates().read(lam, "lambda"))

    def polynomial(self) -> MaybePeriodic:
        r"""
        Return the multiplicity, in the variables ``lambda1, ..., mu1, ...``. It is expanded at the first call.

        OUTPUT: for `U(p,q)`, a Sage polynomial, unique up to the equation that `\lambda` and `\mu` have the
        same sum; for the other groups a :class:`QuasiPolynomial`, which is zero off its coset of the root lattice

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: series = DiscreteSeries([[5/2, -3/2], [3/2, -5/2]])
            sage: P = series.region([[207/2, -3/2], [3/2, -207/2]]).polynomial()
            sage: P(5/2, -3/2, 3/2, -5/2, 207/2, -3/2, 3/2, -207/2)
            101
        """
        return self._formula.polynomial_part() if self._chart.group.coordinates().form.is_unitary() else self._formula

    def volume_polynomial(self) -> SagePolynomial:
        r"""
        Return the top-degree part of :meth:`polynomial`, which is the Duistermaat-Heckman density on the cone.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: DiscreteSeries([2, -1], 'Sp(4,R)').region([21/2, -7/2]).volume_polynomial()
            -1/2*lambda1 + 1/2*mu1
        """
        parts = self._formula.polynomial_part().homogeneous_components()
        return parts.get(self._chart.space.degree, self._chart.ring.zero())


def polynomiality_regions(pattern: Input, group: Input = None, *, style: Input = None) -> list[Region]:
    r"""
    Return regions with disjoint interiors that cover every pair `(\lambda, \mu)` of one chamber.

    Those where the multiplicity is zero come last. No two with the same formula have a convex union.

    INPUT:

    - ``pattern`` -- a pattern of `U(p,q)`, such as ``'abab'``; or, with ``group``, a regular `\lambda`
      of the chamber
    - ``group``, ``style`` -- a :class:`RealForm` or its name, and its style

    EXAMPLES::

        sage: from sage_upq import polynomiality_regions
        sage: [R.polynomial() for R in polynomiality_regions('aba')]
        [1, 0, 0]
    """
    if group is None:
        word = read_pattern(pattern)
        group = Upq(word.count("a"), word.count("b"))
        lam = tuple(len(word) - 1 - 2 * i for letter in "ab" for i, own in enumerate(word) if own == letter)
    else:
        group = read_group(group, style)
        lam = read_lambda(pattern, group)
    chart = chart_of(group, positive_system(group.root_datum(), lam))
    chart.space.check_walls(MAX_COVER_WALLS, "a cover of all (lambda, mu)")
    cells = cover(chart.space, kirwan_cone(chart.space), chart.formula) + outside_cells(chart.space)
    return [Region(group, lam, cell.facets) for cell in cells]
