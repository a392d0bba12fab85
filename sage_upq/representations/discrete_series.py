"""The public class for discrete series, with the questions that only they answer."""

from collections.abc import Iterable

from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from sage_upq.aliases import Input, SageExpression, SageInteger, SagePolyhedron, SagePolynomial, SageRational, Weight
from sage_upq.counting import rays
from sage_upq.formulas.sources import Irreducible
from sage_upq.groups.atlas.expressions import atlas_weight
from sage_upq.groups.coordinates.weights import weight_latex
from sage_upq.groups.k_type import KType, read_point
from sage_upq.groups.parameters import read_character, read_group, read_integral, read_lambda, with_group
from sage_upq.groups.roots import chambers
from sage_upq.groups.unique import told_by_state, trusted
from sage_upq.invariants import cohomology, support
from sage_upq.reading.values import exact
from sage_upq.regions.region import Region
from sage_upq.representations.arguments.by_lowest import parameter_below, read_lowest_of_series
from sage_upq.representations.branching import Factor, Kind
from sage_upq.representations.cohomological import InducedFromBorel
from sage_upq.runtime.lock import locked
from sage_upq.vectors import Offset, dot, negated


@told_by_state
class DiscreteSeries(InducedFromBorel):
    r"""
    The discrete series representation with a given Harish-Chandra parameter `\lambda`.

    A `K`-type `\mu` is also given by its Harish-Chandra parameter, its highest weight plus `\rho_c`,
    unless it is passed as ``highest_weight``. Both are moved into `K`'s chamber: for `U(p,q)`, blocks are sorted.

    INPUT:

    - ``parameter`` -- a regular integral weight; for `U(p,q)`, two blocks of distinct integers if `p + q`
      is odd, or of distinct half-integers if it is even
    - ``group`` -- a :class:`RealForm` or its name; by default `U(p,q)`, read off the two blocks
    - ``lowest_k_type`` -- instead of ``parameter``: the highest weight of the lowest `K`-type, or that :class:`KType`
    - ``style`` -- as in :class:`RealForm`

    EXAMPLES::

        sage: from sage_upq import DiscreteSeries
        sage: series = DiscreteSeries([[5/2, -3/2], [3/2, -5/2]]); series
        Discrete series of U(2,2) with Harish-Chandra parameter (5/2, -3/2 | 3/2, -5/2)
        sage: series is DiscreteSeries('(-3/2, 5/2 | 3/2, -5/2)')
        True
        sage: DiscreteSeries([3, 1, -2], 'Sp(6,R)').lowest_k_type().highest_weight()
        (4, 2, -2)
        sage: DiscreteSeries(lowest_k_type=[9, 4], group='Sp(4,R)').harish_chandra_parameter()
        (8, 2)
        sage: DiscreteSeries([[2, 1], [0, -1]])
        Traceback (most recent call last):
        ...
        ValueError: for U(2,2) the entries of lambda must be half-integers (p + q is even), but it has the entry 2;
        it is a weight of the universal cover: see RealForm.cover()

    TESTS::

        sage: TestSuite(series).run()
        sage: latex(DiscreteSeries([[1, 0], [-1]]))
        \pi^{\left(1, 0 \,\middle|\, -1\right)}
    """

    def __init__(
        self, parameter: Input = None, group: Input = None, *, lowest_k_type: Input = None, style: Input = None
    ) -> None:
        if (parameter is None) == (lowest_k_type is None):
            raise ValueError("give a series either by its Harish-Chandra parameter or by lowest_k_type=")
        if parameter is None:
            k = read_lowest_of_series(lowest_k_type, group, style)
            self._state = k.group(), parameter_below(k, is_limit=False)[0]
        else:
            parameter, group = with_group(parameter, group, style, "lambda")
            self._state = group, read_lambda(parameter, group)

    def _arguments(self) -> tuple[object, ...]:
        return tuple(self.harish_chandra_parameter()), self._group

    def _factor(self) -> Factor:
        return Factor(Irreducible(self._parameter, {}), series_from, Kind.DISCRETE)

    def _atlas_call(self) -> str:
        return f"discrete_series(x, {atlas_weight(self._parameter.system, self._parameter.lam)})"

    def _repr_(self) -> str:
        parameter = self._coordinates.text(self._parameter.lam) + self._coordinates.style_note()
        return f"Discrete series of {self._group.name()} with Harish-Chandra parameter {parameter}"

    def _latex_(self) -> str:
        return rf"\pi^{{{weight_latex(self.harish_chandra_parameter())}}}"

    def _roots(self, coefficients: Iterable[Offset]) -> list[Weight]:
        return self._coordinates.write_all(map(self._parameter.system.vector, coefficients))

    def pattern(self) -> str:
        r"""
        Return the blocks, ``a`` or ``b``, of the entries of `\lambda` from the largest down.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: DiscreteSeries([[4, 2], [6, 5, 3]]).pattern()
            'bbaba'
        """
        if (pattern := self._parameter.system.pattern()) is None:
            raise ValueError(f"only U(p,q) and SU(p,q) have patterns, not {self._group.name()}")
        return pattern

    def cohomological_degree(self) -> SageInteger:
        r"""
        Return the one degree in which the series has cohomology: half the dimension of `G/K`.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: DiscreteSeries([5, -2], 'Sp(4,R)').cohomological_degree()
            3
        """
        return ZZ(len(self._parameter.vectors))

    def hodge_type(self) -> tuple[SageInteger, SageInteger]:
        r"""
        Return the numbers of noncompact positive roots in `\mathfrak{p}^+` and `\mathfrak{p}^-`, for a Hermitian group.

        That is the bidegree of the series' cohomology.

        EXAMPLES::

            sage: from sage_upq import all_discrete_series
            sage: [D.hodge_type() for D in all_discrete_series('Sp(4,R)')]
            [(2, 1), (1, 2), (3, 0), (0, 3)]
        """
        return cohomology.hodge_type(self._parameter)

    def poincare_polynomial(self) -> SagePolynomial:
        r"""
        Return the Poincare polynomial of the `(\mathfrak{g}, K)`-cohomology, which is one class in the middle degree.

        It is taken with the dual of the finite-dimensional representation of the same infinitesimal character.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: DiscreteSeries([5, -2], 'Sp(4,R)').poincare_polynomial()
            t^3
        """
        return cohomology.poincare_polynomial(self._parameter)

    def hodge_numbers(self) -> dict[tuple[SageInteger, SageInteger], SageInteger]:
        r"""
        Return the dimension of each Hodge type in that cohomology, for a Hermitian group.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: DiscreteSeries([5, -2], 'Sp(4,R)').hodge_numbers()
            {(2, 1): 1}
        """
        return cohomology.hodge_numbers(self._parameter)

    def dual(self) -> "DiscreteSeries":
        r"""
        Return the contragredient series, whose parameter is `-\lambda`.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: DiscreteSeries([5, 2], 'Sp(4,R)').dual().harish_chandra_parameter()
            (-2, -5)
        """
        return trusted(DiscreteSeries, self._group, self._parameter.datum.k_chamber(negated(self._parameter.lam))[0])

    def formal_degree(self) -> SageRational:
        r"""
        Return the product of `\langle \lambda, \alpha \rangle / \langle \rho, \alpha \rangle` over the positive roots.

        That is the formal degree, for the Haar measure that makes it 1 at `\lambda = \rho`.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: DiscreteSeries(11, 'SL(2,R)').formal_degree(), DiscreteSeries([3, -1], 'Sp(4,R)').formal_degree()
            (11, 4)
        """
        labels = self._parameter.twice_labels
        return exact(QQ.prod(QQ(dot(labels, coroot)) / (2 * sum(coroot)) for _, coroot in self._parameter.datum.table))

    def simple_roots(self) -> list[Weight]:
        r"""
        Return the simple roots for which `\lambda` is dominant. Heights are measured in these.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: DiscreteSeries([2, -1], 'Sp(4,R)').simple_roots()
            [(1, 1), (0, -2)]
        """
        return self._coordinates.write_all(root.vector for root in self._parameter.system.simple)

    def positive_roots(self) -> list[Weight]:
        r"""
        Return the roots that are positive on `\lambda`, by height.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: DiscreteSeries([2, -1], 'Sp(4,R)').positive_roots()
            [(1, 1), (0, -2), (1, -1), (2, 0)]
        """
        return self._roots(key for key, _ in self._parameter.datum.table)

    def compact_positive_roots(self) -> list[Weight]:
        r"""
        Return the positive roots of `K`.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: DiscreteSeries([[2, -3], [1]]).compact_positive_roots()
            [((1, -1), (0,))]
        """
        return self._group.compact_positive_roots()

    def noncompact_positive_roots(self) -> list[Weight]:
        r"""
        Return the noncompact roots that are positive on `\lambda`, by height.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: DiscreteSeries([[2, -3], [1]]).noncompact_positive_roots()
            [((1, 0), (-1,)), ((0, -1), (1,))]
        """
        return self._roots(self._parameter.system.noncompact)

    def rho_c(self) -> Weight:
        r"""
        Return half the sum of the compact positive roots.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: DiscreteSeries([[2, -3], [1]]).rho_c()
            ((1/2, -1/2), (0,))
        """
        return self._group.rho_c()

    def rho_n(self) -> Weight:
        r"""
        Return half the sum of the noncompact positive roots.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: DiscreteSeries([[2, 1], [-3]]).rho_n()
            ((1/2, 1/2), (-1,))
        """
        return self._coordinates.write(self._parameter.system.twice_rho_n)

    @locked
    def is_asymptotic_direction(self, direction: Input) -> bool:
        r"""
        Tell whether the last piece of the :meth:`ray` from the lowest `K`-type is not zero.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: series = DiscreteSeries([[9, 7], [-1, -2, -13]])
            sage: series.is_asymptotic_direction([[1, 0], [0, 0, -1]])
            True
            sage: series.is_asymptotic_direction([[6, 1], [-1, -1, -5]])
            False
        """
        velocity = self._parameter.system.split(read_integral(direction, self._group, "the direction"))
        return rays.is_eventually_nonzero(self._parameter.total, velocity)

    def duistermaat_heckman(
        self, mu: Input = None, *, highest_weight: Input = None, signed: bool = False
    ) -> SageRational:
        r"""
        Return the Duistermaat-Heckman density at any rational ``mu``, normalised by the root lattice.

        It is the leading term of the multiplicity when `\lambda` and `\mu` grow together. In a few groups,
        such as `U(p,1)`, it jumps across a wall. There this returns the limit from the side of the lowest
        `K`-type, so on the boundary of the Kirwan polyhedron the limit from inside.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: series = DiscreteSeries([[5/2, -3/2], [3/2, -5/2]])
            sage: series.duistermaat_heckman([[10/3, -3/2], [3/2, -10/3]])
            5/6
            sage: DiscreteSeries([[2, -3], [1]]).duistermaat_heckman([[2, -3], [1]])
            1
        """
        return exact(support.density(self._parameter, read_point(mu, highest_weight, self._group), signed))

    def kirwan_polyhedron(self) -> SagePolyhedron:
        r"""
        Return the Kirwan polyhedron, the support of the density in `K`'s chamber, with `\mu` flattened.

        Every `K`-type of the series has its Harish-Chandra parameter inside it.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: P = DiscreteSeries([[2, 1], [-3]]).kirwan_polyhedron()
            sage: sorted(P.vertices_list()), P.rays_list()
            ([[2, 1, -3], [2, 2, -4]], [[1, 0, -1]])
        """
        return support.kirwan_polyhedron(self._parameter)

    def kirwan_inequalities(self, *, any_lambda: bool = False) -> list[SageExpression]:
        r"""
        Return the inequalities and equations of the :meth:`kirwan_polyhedron`, in ``mu1, mu2, ...``.

        With ``any_lambda``, they hold ``lambda1, lambda2, ...`` too, and serve every series of this chamber.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: D = DiscreteSeries([5, -2], 'Sp(4,R)')
            sage: D.kirwan_inequalities()
            [mu1 >= 5, mu1 >= mu2 + 7]
            sage: D.kirwan_inequalities(any_lambda=True)
            [mu1 >= lambda1, lambda2 + mu1 >= lambda1 + mu2]
        """
        return support.kirwan_relations(self._parameter, any_lambda)

    def asymptotic_cone(self) -> SagePolyhedron:
        r"""
        Return the cone of the directions in which the :meth:`kirwan_polyhedron` is unbounded.

        EXAMPLES:

        For a holomorphic series, it is spanned by the partial sums of Schmid's strongly orthogonal roots::

            sage: from sage_upq import DiscreteSeries
            sage: sorted(DiscreteSeries([[9, 7], [-1, -2, -13]]).asymptotic_cone().rays_list())
            [[1, 0, 0, 0, -1], [1, 1, 0, -1, -1]]
        """
        return support.asymptotic_cone(self._parameter)

    def region(self, mu: Input = None, *, highest_weight: Input = None) -> Region:
        r"""
        Return a :class:`Region` of polynomiality that holds `(\lambda, \mu)`.

        On a wall, it is the region on the side of the lowest `K`-type.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: R = DiscreteSeries([[5/2, -3/2], [3/2, -5/2]]).region([[207/2, -3/2], [3/2, -207/2]])
            sage: R.polynomial().degree()
            1
        """
        return support.region(self._parameter, self._read_k_type(mu, highest_weight)[0])

    def regions(self) -> list[Region]:
        r"""
        Return regions whose sections at this `\lambda` cover the Kirwan polyhedron, with disjoint interiors.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: series = DiscreteSeries([[2, 1], [-3]])
            sage: [R.section([[2, 1], [-3]]) for R in series.regions()] == [series.kirwan_polyhedron()]
            True
        """
        return [Region(self._group, self._parameter.lam, cell.facets) for cell in support.cells(self._parameter)]


def all_discrete_series(
    group: Input, infinitesimal_character: Input = None, *, style: Input = None
) -> list[DiscreteSeries]:
    r"""
    Return the discrete series of a group that have a given infinitesimal character.

    INPUT:

    - ``group`` -- a :class:`RealForm` or its name
    - ``infinitesimal_character`` -- a regular integral weight, or on a cover any rational one; by default `\rho`
    - ``style`` -- as in :class:`RealForm`

    EXAMPLES::

        sage: from sage_upq import all_discrete_series
        sage: [series.harish_chandra_parameter() for series in all_discrete_series('Sp(4,R)', [5, 2])]
        [(5, -2), (2, -5), (5, 2), (-2, -5)]
        sage: [series.pattern() for series in all_discrete_series('U(2,1)')]
        ['aab', 'aba', 'baa']
    """
    group = read_group(group, style)
    character = group.rho() if infinitesimal_character is None else infinitesimal_character
    parameters = chambers.conjugates(
        group.root_datum(), read_character(character, group, "the infinitesimal character")
    )
    if group.coordinates().form.is_cover:  # G's Weyl group does not keep its weights
        parameters = list(filter(group.coordinates().is_integral, parameters))
    return [trusted(DiscreteSeries, group, twice) for twice in parameters]


def series_from(k: KType) -> DiscreteSeries:
    """Return the series with a lowest K-type. Saved tables of components name this."""
    return DiscreteSeries(lowest_k_type=k)
