"""The public class for the principal series."""

from sage_upq.aliases import Input, Weight
from sage_upq.caching import cached_property
from sage_upq.formulas import harmonics
from sage_upq.formulas.gradings import ByPowers, KTypeGrading
from sage_upq.formulas.signed_list import SignedList
from sage_upq.formulas.standard_modules import lowest_of_principal, open_orbit
from sage_upq.formulas.zuckerman import induced_sums
from sage_upq.groups.atlas.expressions import atlas_expression
from sage_upq.groups.coordinates.weights import weight_latex, weight_text
from sage_upq.groups.roots.atlas_height import twice_atlas_height
from sage_upq.groups.roots.positive_system import system_of
from sage_upq.groups.subgroups import Subgroup, real_levi_subgroup
from sage_upq.groups.unique import told_by_state, trusted
from sage_upq.invariants import lowest
from sage_upq.invariants.m_types import m_type
from sage_upq.representations.arguments.principal_series import (
    Crossed,
    charges_of_lam,
    group_of_lam,
    levi_nodes,
    read_state,
    roots_of_levi,
    whole_lam,
)
from sage_upq.representations.graded import no_grading
from sage_upq.representations.representation import ParabolicallyInduced
from sage_upq.vectors import Doubled, Vector, dominant_for, negated


@told_by_state
class PrincipalSeries(ParabolicallyInduced):
    r"""
    The representation that is induced from a parabolic subgroup `MAN`, whatever the character of `A`.

    By default that subgroup is minimal. With ``crossed`` this is a *degenerate* series, which is induced from the
    finite-dimensional module of the Levi factor that has the highest weight ``lam``.

    INPUT:

    - ``lam`` -- an integral weight of the whole Cartan subalgebra, in the coordinates of the group's Cartan type;
      0 gives the spherical series. It names the representation of `M` on the `N`-invariants of the finite-dimensional
      module with that highest weight, and must be dominant for `M` only. In a split group only its class modulo 2
      matters. In a complex group it is one weight of `K`'s torus, or two halves `(a, b)` for `a + w_0 b`.
    - ``group`` -- a :class:`RealForm` or its name; by default `U(p,q)`, read off the two blocks
    - ``crossed`` -- the nodes of the Dynkin diagram that are outside the Levi factor; in a complex group, those of `K`
    - ``spin`` -- instead of ``lam``, in `\mathrm{SO}(n,1)`: a highest weight of `M`, or one number `s` for
      `(s, 0, \ldots, 0)` or `(s, 1/2, \ldots, 1/2)`
    - ``convention`` -- ``'atlas'`` to take ``lam`` as Atlas's ``lambda``: ours plus `\rho`. The series prints ours.
    - ``style`` -- as in :class:`RealForm`

    EXAMPLES::

        sage: from sage_upq import PrincipalSeries
        sage: P = PrincipalSeries(0, 'SL(3,R)'); P
        Principal series of SL(3,R) with lambda = (0, 0, 0); spherical
        sage: P.multiplicities(highest_weight=range(7))
        [1, 0, 2, 1, 3, 2, 4]
        sage: PrincipalSeries([1, 0, 0], 'SL(3,R)').multiplicities(highest_weight=range(7))
        [0, 1, 1, 2, 2, 3, 3]

    Many weights name one representation of `M`, so a series prints which it has::

        sage: PrincipalSeries([2, 1], 'Sp(4,R)')
        Principal series of Sp(4,R) with lambda = (2, 1); M has signs (-1, -1) at nodes 1, 2
        sage: PrincipalSeries([2, 1], 'Sp(4,R)', convention='atlas')
        Principal series of Sp(4,R) with lambda = (0, 0); spherical
        sage: PrincipalSeries(spin=2, group='SO(3,1)')
        Principal series of Spin(3,1) with lambda = (0, 2); M has spin 2

    Siegel's series holds the `K`-types with even entries, once each::

        sage: S = PrincipalSeries(0, 'Sp(6,R)', crossed=[3]); S
        Degenerate principal series of Sp(6,R) with crossed node 3, Levi factor SL(3,R) x GL(1,R) and lambda = (0, 0, 0)
        sage: S.multiplicities(highest_weight=[[10^9, 2, -4], [10^9, 3, -3]])
        [1, 0]

    In a complex group, these are the multiplicities of one weight::

        sage: PrincipalSeries(0, 'SL(3,C)').multiplicity(highest_weight=[10, 0, -10])
        11

    TESTS::

        sage: TestSuite(P).run()
        sage: latex(P)
        I_{\left(0, 0, 0\right)}
    """

    def __init__(
        self,
        lam: Input = 0,
        group: Input = None,
        crossed: Input = None,
        *,
        spin: Input = None,
        convention: Input = None,
        style: Input = None,
    ) -> None:
        self._state = read_state(lam, group, crossed, style, convention, spin)

    def _lam(self) -> Weight:
        return group_of_lam(self._group).coordinates().write(self._state[1])

    def _arguments(self) -> tuple[object, ...]:
        return tuple(self._lam()), self._group, self._crossed

    @property
    def _crossed(self) -> Crossed:
        return self._state[2]

    @cached_property
    def _levi(self) -> list[int]:
        return levi_nodes(self._group, self._crossed)

    def _labels(self) -> Vector:
        """Return the labels of lambda on G's whole diagram, which are 0 on the second copy of a complex factor."""
        return self._group.root_datum().whole.labels_of(whole_lam(self._state[1], self._group))

    def _charges(self) -> Doubled:
        return charges_of_lam(self._state[1], self._group)

    @cached_property
    def _sums(self) -> SignedList:
        return SignedList.collected(self._group, induced_sums(self._group, self._levi, self._labels(), self._charges()))

    @cached_property
    def _lowest(self) -> list[Doubled]:
        return lowest_of_principal(self._group, self._labels(), self._charges())

    def _twice_top(self) -> int:
        if self._crossed is None:
            return twice_atlas_height(self._group.root_datum(), self._lowest[0])
        return max(lowest.twice_top(parameter) for _, parameter in self._sums.terms)

    def _tempered_terms(self) -> dict[Doubled, int]:
        """A minimal series is a direct sum of tempered representations on K, one for each lowest K-type."""
        return dict.fromkeys(self._lowest, 1) if self._crossed is None else super()._tempered_terms()

    @cached_property
    def _grading(self) -> KTypeGrading:
        datum = self._group.root_datum()
        if self._crossed is None:
            if (grading := harmonics.of_principal(datum, self._lowest[0])) is None:
                raise no_grading(
                    "this principal series has no grading here: it is not spherical, so it is not the harmonic "
                    "polynomials on p"
                )
            return grading
        if harmonics.real_nodes(datum):
            raise no_grading(
                f"a degenerate series of {self._group.name()} has no grading here: it is a signed list of Blattner "
                "sums, whose own degrees do not add up to one"
            )
        ((_, only),) = self._sums.terms
        return KTypeGrading(ByPowers(only.total, self._why_euler_characteristic() is None), only.system, only.origin)

    def _why_euler_characteristic(self) -> str | None:
        """By Broer, the line bundle of a dominant character has no higher cohomology on the cotangent bundle."""
        labels = self._labels()
        if self._crossed is None or (min(labels) >= 0 and not any(labels[node] for node in self._levi)):
            return None
        return "lam is not a dominant character of the Levi factor"

    @cached_property
    def _m_type(self) -> list[str]:
        return m_type(self._group, self._labels(), self._state[1], self._charges())

    def _repr_(self) -> str:
        lam = weight_text(self._lam()) + self._coordinates.style_note()
        if self._crossed is not None:
            numbers = ", ".join(map(str, self._crossed))
            nodes = f"crossed node{'s' if len(self._crossed) > 1 else ''} {numbers}" if numbers else "no crossed node"
            levi = f"Levi factor {self.levi_factor()}"
            return f"Degenerate principal series of {self._group.name()} with {nodes}, {levi} and lambda = {lam}"
        kind = "spherical" if self.is_spherical() else "M has " + " and ".join(self._m_type)
        return f"Principal series of {self._group.name()} with lambda = {lam}; {kind}"

    def _latex_(self) -> str:
        nodes = "" if self._crossed is None else r"^{\{" + ", ".join(map(str, self._crossed)) + r"\}}"
        return rf"I_{{{weight_latex(self._lam())}}}{nodes}"

    def levi_factor(self) -> Subgroup:
        r"""
        Return the Levi factor `MA` of the parabolic subgroup, up to a finite cover and its components.

        EXAMPLES::

            sage: from sage_upq import PrincipalSeries
            sage: PrincipalSeries(0, 'SU(3,3)', crossed=[3]).levi_factor()
            SL(3,C) x GL(1,R)
            sage: PrincipalSeries(0, 'F4(-20)').levi_factor()
            Spin(7) x GL(1,R)
        """
        return real_levi_subgroup(self._coordinates.form, open_orbit(self._group.root_datum()), self._levi)

    def is_spherical(self) -> bool:
        r"""
        Tell whether the series holds the trivial `K`-type. In a minimal one, the representation of `M` is then trivial.

        EXAMPLES::

            sage: from sage_upq import PrincipalSeries
            sage: [PrincipalSeries(lam, 'SO(3,1)').is_spherical() for lam in ([2, 0], [0, 2])]
            [True, False]
        """
        return not self._m_type

    def dual(self) -> "PrincipalSeries":
        r"""
        Return the principal series of the dual representation of `M`.

        EXAMPLES::

            sage: from sage_upq import PrincipalSeries
            sage: PrincipalSeries([2, 1, 0], 'Sp(2,1)').dual()
            Principal series of Sp(2,1) with lambda = (-1, -2, 0); M has Dynkin labels (1, 0) at nodes 1, 3
        """
        weight = dominant_for(negated(self._state[1]), roots_of_levi(self._group, self._crossed))
        return trusted(PrincipalSeries, self._group, weight, self._crossed)

    def atlas_input(self) -> str:
        r"""
        Return an expression for the Atlas of Lie Groups software: a sum of irreducibles with these `K`-types.

        There, ``set p =`` and this text names it, and ``branch_irr(p, n)`` is ``k_types(atlas_height=n)``.

        EXAMPLES::

            sage: from sage_upq import PrincipalSeries
            sage: print(PrincipalSeries(0, 'U(1,1)').atlas_input())
            let x = KGB_elt(GL(2), id_mat(2), [0, 0]/1) in
            finalize(parameter(x_open(real_form(x)), [0, 0] + rho(real_form(x)), null(2)))
        """
        datum = self._group.root_datum()
        weight = list(whole_lam(self._state[1], self._group))
        if self._crossed is not None:
            levi = f"Levi(Parabolic: ({self._levi}, x_open(real_form(x))))"
            induced = f"real_induce_irreducible(finite_dimensional({levi}, {weight}), real_form(x))"
            return atlas_expression(system_of(datum), induced)
        standard = f"parameter(x_open(real_form(x)), {weight} + rho(real_form(x)), null({len(weight)}))"
        return atlas_expression(system_of(datum), f"finalize({standard})")
