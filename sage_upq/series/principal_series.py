"""The public class for the principal series."""

from sage_upq.aliases import Input, Weight
from sage_upq.caching import cached_property
from sage_upq.groups.atlas_expressions import atlas_expression
from sage_upq.groups.orbits import Kind
from sage_upq.groups.parameters import check_linear, read_group, read_integral, with_group
from sage_upq.groups.positive_system import system_of
from sage_upq.groups.real_form import RealForm
from sage_upq.groups.unique import Unique, trusted
from sage_upq.groups.weights import weight_latex, weight_text
from sage_upq.reading.values import is_number_zero
from sage_upq.series import lowest
from sage_upq.series.representation import Representation
from sage_upq.series.signed_list import SignedList
from sage_upq.series.standard_modules import open_orbit, principal_sums
from sage_upq.vectors import Doubled, Root, Vector, dot, negated, scaled


class PrincipalSeries(Unique, Representation):
    r"""
    The representation that is induced from a minimal parabolic subgroup `MAN`, whatever the character of `A`.

    INPUT:

    - ``lam`` -- an integral weight of the whole Cartan subalgebra, in the coordinates of the group's Cartan type;
      0 gives the spherical series. It names the representation of `M` on the `N`-invariants of the finite-dimensional
      module with that highest weight, and must be dominant for `M` only. In a split group only its class modulo 2
      matters. In a complex group it is one weight of `K`'s torus.
    - ``group`` -- a :class:`RealForm` or its name; by default `U(p,q)`, read off the two blocks
    - ``style`` -- as in :class:`RealForm`

    EXAMPLES::

        sage: from sage_upq import PrincipalSeries
        sage: P = PrincipalSeries(0, 'SL(3,R)'); P
        Principal series of SL(3,R) with lambda = (0, 0, 0)
        sage: P.multiplicities(highest_weight=range(7))
        [1, 0, 2, 1, 3, 2, 4]
        sage: PrincipalSeries([1, 0, 0], 'SL(3,R)').multiplicities(highest_weight=range(7))
        [0, 1, 1, 2, 2, 3, 3]

    In a complex group, these are the multiplicities of one weight::

        sage: PrincipalSeries(0, 'SL(3,C)').multiplicity(highest_weight=[10, 0, -10])
        11

    TESTS::

        sage: TestSuite(P).run()
        sage: latex(P)
        I_{\left(0, 0, 0\right)}
    """

    def __init__(self, lam: Input = 0, group: Input = None, *, style: Input = None) -> None:
        if is_number_zero(lam):
            if group is None:
                raise ValueError("the spherical principal series needs its group")
            group = read_group(group, style)
        else:
            lam, group = with_group(lam, group, style, "lam")
        check_linear(group, "principal series")
        of_lam = _group_of_lam(group)
        twice = (0,) * of_lam.root_datum().dimension if is_number_zero(lam) else read_integral(lam, of_lam, "lam")
        for root in _roots_of_m(group):
            if dot(twice, root.coroot) < 0:
                name = of_lam.coordinates().text(scaled(root.vector, 2))
                raise ValueError(f"lam must be dominant for M, but it is negative on M's simple root {name}")
        self._state = group, twice

    def _lam(self) -> Weight:
        return _group_of_lam(self._group).coordinates().write(self._state[1])

    def _arguments(self) -> tuple[object, ...]:
        return tuple(self._lam()), self._group

    @property
    def _group(self) -> RealForm:
        return self._state[0]

    def _labels(self) -> Vector:
        """Return the labels of lambda on G's whole diagram, which are 0 on the second copy of a complex factor."""
        own = dict(zip(_nodes_of_lam(self._group), _group_of_lam(self._group).root_datum().labels_of(self._state[1])))
        return tuple(own.get(node, 0) // 2 for node in range(self._group.rank()))

    @cached_property
    def _sums(self) -> SignedList:
        return SignedList.collected(self._group, principal_sums(self._group, self._labels(), self._state[1]))

    @cached_property
    def _lowest(self) -> list[Doubled]:
        """The series is a direct sum of tempered representations, one for each of these, as a representation of K."""
        return lowest.up_to(self._sums, max(lowest.twice_top(parameter) for _, parameter in self._sums.terms))

    def _repr_(self) -> str:
        lam = weight_text(self._lam()) + self._coordinates.style_note()
        return f"Principal series of {self._group.name()} with lambda = {lam}"

    def _latex_(self) -> str:
        return rf"I_{{{weight_latex(self._lam())}}}"

    def dual(self) -> "PrincipalSeries":
        r"""
        Return the principal series of the dual representation of `M`.

        EXAMPLES::

            sage: from sage_upq import PrincipalSeries
            sage: PrincipalSeries([2, 1, 0], 'Sp(2,1)').dual()
            Principal series of Sp(2,1) with lambda = (-1, -2, 0)
        """
        weight, roots = negated(self._state[1]), _roots_of_m(self._group)
        while behind := next((root for root in roots if dot(weight, root.coroot) < 0), None):
            weight = behind.reflect(weight)
        return trusted(PrincipalSeries, self._group, weight)

    def atlas_input(self) -> str:
        r"""
        Return an expression for the Atlas of Lie Groups software: the sum of the tempered constituents of this series.

        There, ``set p =`` and this text names it, and ``branch_irr(p, n)`` is ``k_types(atlas_height=n)``.

        EXAMPLES::

            sage: from sage_upq import PrincipalSeries
            sage: print(PrincipalSeries(0, 'U(1,1)').atlas_input())
            let x = KGB_elt(GL(2), id_mat(2), [0, 0]/1) in
            finalize(parameter(x_open(real_form(x)), [0, 0] + rho(real_form(x)), null(2)))
        """
        datum = self._group.root_datum()
        weight = [x // 2 for x in self._state[1]] if datum.centre else list(self._labels())
        standard = f"parameter(x_open(real_form(x)), {weight} + rho(real_form(x)), null({len(weight)}))"
        return atlas_expression(system_of(datum), f"finalize({standard})")


def _nodes_of_lam(group: RealForm) -> list[int]:
    """Return the nodes of G's diagram on which lambda has labels: all but the second copies of complex factors."""
    nodes: list[int] = []
    start = 0
    for factor in group.coordinates().form.real_factors():
        nodes += range(start, start + factor.rank)
        start += factor.rank * len(factor.diagrams())
    return nodes


def _group_of_lam(group: RealForm) -> RealForm:
    """Return a group whose weights have the coordinates of lambda."""
    if group.has_discrete_series():
        return group
    coordinates = group.coordinates()
    diagrams = [factor.diagrams()[0] for factor in coordinates.form.real_factors()]
    return RealForm(diagrams, [], "coroots" if coordinates.in_fundamental_weights else None)


def _roots_of_m(group: RealForm) -> list[Root]:
    """Return the simple roots of M, in the coordinates of lambda."""
    kinds, simple = open_orbit(group.root_datum()).kinds, _group_of_lam(group).root_datum().simple
    return [root for node, root in zip(_nodes_of_lam(group), simple) if kinds[node] is Kind.COMPACT]
