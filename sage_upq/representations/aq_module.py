"""The public class for the modules A_q(lambda)."""

from math import inf
from operator import itemgetter

from sage.rings.integer_ring import ZZ

from sage_upq.aliases import Input, SageInteger, SagePolynomial
from sage_upq.groups.atlas.expressions import atlas_weight
from sage_upq.groups.hermitian import hodge_signs
from sage_upq.groups.parameters import read_group
from sage_upq.groups.roots.parabolics import Catalogue
from sage_upq.groups.roots.positive_system import system_of
from sage_upq.groups.subgroups import Subgroup, levi_subgroup
from sage_upq.groups.unique import told_by_state, trusted
from sage_upq.invariants import cohomology
from sage_upq.reading.alerts import warn
from sage_upq.reading.values import read_integer
from sage_upq.representations.arguments.aq_module import read_arguments, read_coefficient_system, state_of
from sage_upq.representations.induced import EulerCharacteristic, InducedFromLevi
from sage_upq.representations.representation import VirtualRepresentation
from sage_upq.runtime.lock import locked
from sage_upq.runtime.progress import tracked
from sage_upq.vectors import combination, dot, plus, scaled


@told_by_state
class AqModule(InducedFromLevi):
    r"""
    The cohomologically induced module `A_{\mathfrak{q}}(\lambda)`, in the weakly fair range.

    As in Vogan and Zuckerman, the infinitesimal character is `\lambda + \rho`. In the good range the module is
    irreducible, and its lowest `K`-type has the highest weight `\lambda + 2 \rho(\mathfrak{u} \cap \mathfrak{p})`.
    Outside it, the module may be reducible or zero. In both cases ``height=`` counts from that weight, in the simple
    roots of the positive system that holds `\mathfrak{u}` and Sage's positive roots of the Levi factor. That system
    is a choice, so ``height=`` can cut the tables of dual modules at different places. ``atlas_height=`` does not.

    INPUT:

    - ``xi`` -- a weight: `\mathfrak{u}` has the roots that are positive on it. Without a group, ``signatures``.
    - ``lam`` -- an integral weight that is orthogonal to the Levi factor's roots, or with signatures one integer
      for each; by default 0
    - ``group``, ``style`` -- a :class:`RealForm` or its name, and its style
    - ``signatures`` -- instead of ``xi``, in `U(p,q)` or `SU(p,q)`: the pairs `(p_i, q_i)` of the Levi factor, from
      the top down
    - ``convention`` -- ``'atlas'`` to take ``lam`` as Atlas's ``Aq`` does: ours plus `\rho(\mathfrak{u})`. The module
      prints ours, which is the default, ``'vogan-zuckerman'``.

    EXAMPLES::

        sage: from sage_upq import AqModule
        sage: A = AqModule([(1, 1), (1, 0)], [1, 0]); A
        A_q(lambda) of U(2,1) with Levi factor U(1,1) x U(1,0) and lambda = (1, 0 | 1)
        sage: A is AqModule(signatures=[(1, 1), (1, 0)], lam=[1, 0], group='U(2,1)')
        True
        sage: A.k_types(height=3)
        highest weight  parameter         multiplicity  dimension  height
        (1, -1 | 2)     (3/2, -3/2 | 2)              1          3       0
        (1, -2 | 3)     (3/2, -5/2 | 3)              1          4       1
        (1, -3 | 4)     (3/2, -7/2 | 4)              1          5       2
        (1, -4 | 5)     (3/2, -9/2 | 5)              1          6       3
        sage: AqModule([1, 0], [2, 0], 'Sp(4,R)', convention='atlas')
        A_q(lambda) of Sp(4,R) with xi = (1, 0), Levi factor SU(1,1)[long] x U(1) and lambda = (0, 0)
        sage: AqModule([1, 0], [-3, 0], 'Sp(4,R)')
        Traceback (most recent call last):
        ...
        ValueError: lam is outside the weakly fair range: lam + rho(u) is negative on the root (1, -1) of u;
        see AqModule.euler_characteristic

    TESTS::

        sage: TestSuite(A).run()
        sage: latex(AqModule([1, 0], 0, 'Sp(4,R)'))
        A_{\mathfrak{q}\left(1, 0\right)}\left(0, 0\right)
    """

    def __init__(
        self,
        xi: Input = None,
        lam: Input = 0,
        group: Input = None,
        *,
        signatures: Input = None,
        convention: Input = None,
        style: Input = None,
    ) -> None:
        self._state = state_of(*read_arguments(xi, lam, group, signatures, convention, style))

    def _atlas_call(self) -> str:
        system, twice_rho_u = self._parameter.system, self._twice_rho_u()
        xi = atlas_weight(system, scaled(twice_rho_u, 2))
        if not any(x % 2 for x in system.datum.lifted(system.standard_entries(self._twice_lam()))):
            name = "Aq" if self._parameter.is_good() else "Aq_reducible"
            return f"{name}(x, {atlas_weight(system, plus(self._twice_lam(), twice_rho_u))}, {xi})"
        # Atlas's Aq would take the odd part of lambda for a real exponent on the split centre of the Levi factor.
        extension = list(system.extended(self._twice_lam()))
        character = f"parameter(x(t), lambda(t) + {extension}, nu(t))"
        induced = f"theta_induce_irreducible({character}, real_form(x))"
        module = f"monomials({induced})[0]" if self._parameter.is_good() else induced
        return f"let t = trivial(Levi(parabolic_by_wt({xi}, x))) in {module}"

    def _repr_(self) -> str:
        return self._description()

    @staticmethod
    @locked
    def euler_characteristic(
        xi: Input = None,
        lam: Input = 0,
        group: Input = None,
        *,
        signatures: Input = None,
        convention: Input = None,
        style: Input = None,
    ) -> VirtualRepresentation:
        r"""
        Return the alternating sum of the derived functor modules, for `\lambda` in any range.

        The arguments are those of :class:`AqModule`. In the weakly fair range it is that module.

        EXAMPLES:

        Past its limit, the discrete series of `\mathrm{SL}(2,\mathbb{R})` gains a finite-dimensional representation::

            sage: from sage_upq import AqModule, DiscreteSeries
            sage: V = AqModule.euler_characteristic(1, -4, 'Sp(2,R)')
            sage: (V - DiscreteSeries(3, 'Sp(2,R)')).k_types(height=50).highest_weights()
            [(0,), (2,), (-2,)]
        """
        term = EulerCharacteristic(xi, lam, group, signatures=signatures, convention=convention, style=style)
        return VirtualRepresentation([(1, term)])

    def is_good(self) -> bool:
        r"""
        Tell whether `\lambda + \rho` is positive on the roots of `\mathfrak{u}`.

        EXAMPLES::

            sage: from sage_upq import AqModule
            sage: [AqModule([1, 0], [n, 0], 'Sp(4,R)').is_good() for n in (0, -1, -2)]
            [True, False, False]
        """
        return self._parameter.is_good()

    def is_zero(self) -> bool:
        r"""
        Tell whether the module is zero, which it can be only outside the good range.

        EXAMPLES::

            sage: from sage_upq import AqModule
            sage: AqModule([(1, 0), (1, 0), (0, 1)], [0, 1, 0]).is_zero()
            True
        """
        return min(self._parameter.total.base, default=1) <= 0 and not self.lowest_k_types()

    def levi_factor(self) -> Subgroup:
        r"""
        Return the Levi factor of `\mathfrak{q}`, up to a finite cover.

        EXAMPLES::

            sage: from sage_upq import AqModule
            sage: AqModule([0, 0, 0, 0, 0, 0, 0, 1], 0, 'E8(8)', style='coroots').levi_factor()
            E7(-5) x U(1)
        """
        return levi_subgroup(self._coordinates.form, self._parameter.system, self._parameter.levi)

    def cohomological_degree(self) -> SageInteger:
        r"""
        Return the dimension of `\mathfrak{u} \cap \mathfrak{p}`: in the good range, the least degree with cohomology.

        EXAMPLES::

            sage: from sage_upq import all_aq_modules
            sage: [A.cohomological_degree() for A in all_aq_modules('G2(2)')]
            [0, 3, 3, 4, 4, 4]
        """
        return ZZ(len(self._parameter.vectors))

    def hodge_type(self) -> tuple[SageInteger, SageInteger]:
        r"""
        Return the dimensions of `\mathfrak{u} \cap \mathfrak{p}^+` and `\mathfrak{u} \cap \mathfrak{p}^-`, for a
        Hermitian group. A module that is zero gets a warning.

        EXAMPLES::

            sage: from sage_upq import all_aq_modules
            sage: [A.hodge_type() for A in all_aq_modules('U(2,1)')]
            [(0, 0), (1, 0), (0, 1), (2, 0), (1, 1), (0, 2)]
        """
        found = cohomology.hodge_type(self._parameter)
        if self.is_zero():
            warn(
                "this module is zero, so it has no cohomology: the Hodge type is only that of its parabolic subalgebra"
            )
        return found

    def poincare_polynomial(self) -> SagePolynomial:
        r"""
        Return the Poincare polynomial of the `(\mathfrak{g}, K)`-cohomology.

        It is taken with the dual of the finite-dimensional representation of extreme weight `\lambda`. The module
        must be in the good range, and its infinitesimal character integral; any other has no cohomology.

        EXAMPLES::

            sage: from sage_upq import AqModule
            sage: AqModule([1, 1], 0, 'SL(4,R)').poincare_polynomial()
            t^6 + t^3

        The trivial representation has the cohomology of the compact dual, here a Grassmannian::

            sage: AqModule([(2, 2)]).poincare_polynomial()
            t^8 + t^6 + 2*t^4 + t^2 + 1
        """
        return cohomology.poincare_polynomial(self._parameter)

    def hodge_numbers(self) -> dict[tuple[SageInteger, SageInteger], SageInteger]:
        r"""
        Return the dimension of each Hodge type in the cohomology of :meth:`poincare_polynomial`, for a Hermitian group.

        EXAMPLES::

            sage: from sage_upq import AqModule
            sage: AqModule([(1, 1), (1, 0)]).hodge_numbers()
            {(0, 1): 1, (1, 2): 1}
        """
        return cohomology.hodge_numbers(self._parameter)

    def dual(self) -> "AqModule":
        r"""
        Return the contragredient module: that of the opposite parabolic subalgebra and `-\lambda`.

        Its table by ``atlas_height=`` is the dual of this one's. That by ``height=`` may be longer or shorter.

        EXAMPLES::

            sage: from sage_upq import AqModule
            sage: AqModule([(1, 0), (1, 2)], [1, 0]).dual()
            A_q(lambda) of U(2,2) with Levi factor U(1,2) x U(1,0) and lambda = (0, -1 | 0, 0)
        """
        return trusted(AqModule, *self._dual_state())


@locked
def all_aq_modules(group: Input, lam: Input = 0, *, max_degree: Input = None, style: Input = None) -> list[AqModule]:
    r"""
    Return the modules `A_{\mathfrak{q}}(\lambda)` in the good range, one for each isomorphism class, by degree.

    By Vogan and Zuckerman, these are the unitary representations with cohomology in the finite-dimensional
    representation of extreme weight `\lambda`. Each comes with its smallest Levi factor.

    If `G` has a greater rank than `K`, ``lam`` may be one of Sage's weights of `G`. The list is then empty unless the
    Cartan involution fixes that representation. A list of numbers is a weight of `K`'s torus. Where that comes from no
    such representation, or is a genuine weight of a cover, the modules have no cohomology, and a warning says so.

    INPUT:

    - ``group``, ``style`` -- a :class:`RealForm` or its name, and its style
    - ``lam`` -- an integral weight; by default 0
    - ``max_degree`` -- a bound on :meth:`AqModule.cohomological_degree`; the modules above it cost nothing

    EXAMPLES::

        sage: from sage_upq import all_aq_modules
        sage: [A.levi_factor() for A in all_aq_modules('U(1,1)')]
        [U(1,1), U(1,0) x U(0,1), U(0,1) x U(1,0)]
        sage: len(all_aq_modules('Sp(4,R)')), len(all_aq_modules('Sp(4,R)', [1, 0]))
        (8, 6)
        sage: [A.cohomological_degree() for A in all_aq_modules('SL(20,R)', max_degree=40)]
        [0, 19, 35, 36]
        sage: space = RootSystem('A2').ambient_space()
        sage: [len(all_aq_modules('SL(3,R)', space(weight))) for weight in ([2, 1, 0], [2, 0, 0])]
        [1, 0]
    """
    group = read_group(group, style)
    datum = group.root_datum()
    bound = inf if max_degree is None else read_integer(max_degree, "max_degree", least=0)
    if (twice_lam := read_coefficient_system(lam, group)) is None:
        return []
    if any(x % 2 for x in datum.whole.labels_of(datum.lifted(twice_lam))):
        warn("no finite-dimensional representation has this lam, so these modules are good but have no cohomology")
    found, standard = Catalogue(datum, twice_lam, bound), system_of(datum)
    # On the sum of the weights of u in p, this form is a positive multiple of the Hodge type's p - q.
    hodge_form = combination(hodge_signs(group, standard) or [], standard.coweights)
    listed = []
    for own in tracked(found, "modules", len(found)):
        if group.coordinates().form.is_cover and not group.coordinates().is_integral(own.lam):
            continue  # G's Weyl group does not keep the weights of a cover
        module = trusted(AqModule, group, plus(own.lam, own.rho), own.rho, own.levi)
        listed.append(((own.degree, -dot(hodge_form, own.sum_in_p), plus(own.lam, own.sum_in_p, 2)), module))
    return [module for _, module in sorted(listed, key=itemgetter(0))]
