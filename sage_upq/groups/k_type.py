"""Irreducible representations of K."""

from functools import total_ordering

from sage.combinat.root_system.weyl_characters import WeylCharacterRing
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.structure.sage_object import SageObject

from sage_upq.aliases import Input, SageCharacter, SageInteger, SageRational, Weight
from sage_upq.groups.coordinates.compact import compact_type
from sage_upq.groups.coordinates.weights import (
    DynkinLabels,
    HighestWeight,
    KParameter,
    is_highest_weight,
    is_k_parameter,
    weight_latex,
)
from sage_upq.groups.dynkin_labels import labels_of, read_labels
from sage_upq.groups.parameters import read_group, read_mu, sorted_out, with_group
from sage_upq.groups.real_form import RealForm, common_cover, is_same_group, why_different
from sage_upq.groups.roots.cartan import cartan_type
from sage_upq.vectors import Doubled, dot, plus


@total_ordering
class KType(SageObject):
    r"""
    An irreducible representation of the maximal compact subgroup `K`.

    The `K`-types of one group are ordered lexicographically.

    INPUT:

    - ``mu`` -- its Harish-Chandra parameter, which is the highest weight plus `\rho_c`
    - ``group`` -- a :class:`RealForm` or its name; by default `U(p,q)`, read off the two blocks
    - ``highest_weight`` -- its highest weight, instead of ``mu``
    - ``dynkin_labels`` -- or, if `K` is semisimple, its :meth:`dynkin_labels`
    - ``style`` -- as in :class:`RealForm`

    EXAMPLES::

        sage: from sage_upq import KType
        sage: k = KType([[7/2, -3/2], [3/2, -7/2]]); k
        K-type of U(2,2) with Harish-Chandra parameter (7/2, -3/2 | 3/2, -7/2)
        sage: k == KType(highest_weight=[[3, -1], [1, -3]])
        True

    TESTS::

        sage: TestSuite(k).run()
        sage: latex(KType([[1], [-1]]))
        \tau_{\left(1 \,\middle|\, -1\right)}
    """

    __slots__ = ("_group", "_twice")

    def __init__(
        self,
        mu: Input = None,
        group: Input = None,
        *,
        highest_weight: Input = None,
        dynkin_labels: Input = None,
        style: Input = None,
    ) -> None:
        self._group: RealForm
        self._twice: Doubled
        if dynkin_labels is not None:
            if mu is not None or highest_weight is not None:
                raise ValueError("give a K-type in one way only: by mu, by highest_weight= or by dynkin_labels=")
            if group is None and not isinstance(dynkin_labels, DynkinLabels):
                raise ValueError("dynkin_labels= needs group=")
            self._group = read_group(dynkin_labels.group if group is None else group, style)
            self._twice = read_labels(dynkin_labels, self._group)
            return
        mu, highest_weight = sorted_out(mu, highest_weight)
        if isinstance(mu, KType):
            group = read_group(mu._group if group is None else group, style)
        elif mu is None:
            highest_weight, group = with_group(highest_weight, group, style, "the highest weight")
        else:
            mu, group = with_group(mu, group, style, "mu")
        self._group = group
        self._twice = read_k_type(mu, highest_weight, group)[0]

    def __reduce__(self) -> tuple[object, ...]:
        return KType, (tuple(self.harish_chandra_parameter()), self._group)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, KType):
            return NotImplemented
        return self._twice == other._twice and is_same_group(self._group, other._group)

    def __lt__(self, other: object) -> bool:
        if not isinstance(other, KType) or not is_same_group(self._group, other._group):
            return NotImplemented
        return self._twice < other._twice

    def __hash__(self) -> int:
        return hash(self._twice)

    def _repr_(self) -> str:
        coordinates = self._group.coordinates()
        parameter = coordinates.text(self._twice) + coordinates.style_note()
        return f"K-type of {self._group.name()} with Harish-Chandra parameter {parameter}"

    def _latex_(self) -> str:
        return rf"\tau_{{{weight_latex(self.harish_chandra_parameter())}}}"

    def group(self) -> RealForm:
        r"""
        Return the group `G` whose maximal compact subgroup this represents.

        EXAMPLES::

            sage: from sage_upq import KType
            sage: KType([[1/2, -1/2], [3]]).group()
            U(2,1)
        """
        return self._group

    def harish_chandra_parameter(self) -> Weight:
        r"""
        Return the Harish-Chandra parameter, in `K`'s chamber.

        EXAMPLES::

            sage: from sage_upq import KType
            sage: KType(highest_weight=[[0, 0, 0], [2]]).harish_chandra_parameter()
            ((1, 0, -1), (2,))
        """
        return self._group.coordinates().write(self._twice, KParameter)

    def highest_weight(self) -> Weight:
        r"""
        Return the highest weight: a tuple that is taken as a highest weight wherever a `K`-type is asked for.

        EXAMPLES::

            sage: from sage_upq import KType
            sage: KType([[7/2, -3/2], [3/2, -7/2]]).highest_weight()
            ((3, -1), (1, -3))
            sage: KType(_).harish_chandra_parameter()
            ((7/2, -3/2), (3/2, -7/2))
        """
        twice = plus(self._twice, self._group.root_datum().twice_rho_c, -1)
        return self._group.coordinates().write(twice, HighestWeight)

    def dimension(self) -> SageInteger:
        r"""
        Return the dimension.

        EXAMPLES::

            sage: from sage_upq import KType
            sage: KType(highest_weight=[[1, 0, -1], [1, 0]]).dimension()
            16
        """
        return ZZ(self._group.root_datum().k_dimension(self._twice))

    def dynkin_labels(self) -> tuple[SageInteger, ...]:
        r"""
        Return the pairings of the highest weight with the simple coroots of `K`.

        They are in the order in which :meth:`RealForm.maximal_compact_subgroup` prints the factors and their simple
        roots. Where it prints coordinates instead, a factor's simple roots are `e_1 - e_2, e_2 - e_3, \ldots` in those,
        as in Bourbaki's types A, B, C and D.

        EXAMPLES::

            sage: from sage_upq import KType
            sage: KType(highest_weight=[5, 1], group='Sp(1,1)').dynkin_labels()
            (5, 1)
            sage: KType(highest_weight=[2, 1, 1, 7], group='SO(6,2)').dynkin_labels()
            (1, 0, 2)
            sage: KType(dynkin_labels=[0, 4], group='G2(2)').highest_weight()
            (4, -2, -2)
        """
        return labels_of(self._twice, self._group)

    def character(self) -> SageCharacter:
        r"""
        Return the character of the semisimple part of `K`, in a ``WeylCharacterRing`` with ``style='coroots'``.

        Each factor has Bourbaki's numbering. The factors are in the order of their first simple roots, where the roots
        of `K` go by their height in `G`, and then by the first of Sage's simple roots that they hold. That need not be
        the order of the coordinates, for which see :meth:`dynkin_labels`.

        EXAMPLES::

            sage: from sage_upq import KType
            sage: chi = KType(highest_weight=[[1, 0, -1], [4, 3]]).character(); chi
            A2xA1(1,1,1)
            sage: chi.degree()
            16
            sage: KType(highest_weight=[5, 1], group='Sp(1,1)').character()
            A1xA1(1,5)
        """
        factors, roots = compact_type(self._group.root_datum())
        if not factors:
            raise ValueError(f"in {self._group.name()} the group K is a torus, so it has no semisimple part")
        ring = WeylCharacterRing(cartan_type(factors), style="coroots")
        labels = (dot(self._twice, root.coroot) // 2 - 1 for root in roots)
        return ring(sum(label * weight for label, weight in zip(labels, ring.fundamental_weights())))


def trusted_k_type(twice: Doubled, group: RealForm) -> KType:
    """Make a K-type from twice a parameter that is known to be integral, regular and dominant."""
    k_type = KType.__new__(KType)
    k_type._twice, k_type._group = twice, group
    return k_type


def doubled(k_type: KType) -> Doubled:
    """Return the Harish-Chandra parameter of a K-type in the form that ``trusted_k_type`` takes."""
    return k_type._twice


def read_k_type(
    mu: Input, highest_weight: Input, group: RealForm, signed: bool = False, what: str = "mu"
) -> tuple[Doubled, int]:
    """Like ``read_mu``, but ``mu`` may also be a K-type of the group."""
    mu, highest_weight = sorted_out(mu, highest_weight)
    if isinstance(highest_weight, KType):
        mu = highest_weight
    elif not isinstance(mu, KType):
        return read_mu(mu, highest_weight, group, signed, what)
    if not is_same_group(group, mu._group) and not _is_shared(mu, group):
        raise ValueError(f"{what} is a K-type of {mu._group}, not of {group}{why_different(mu._group, group)}")
    return mu._twice, 1


def _is_shared(k: KType, group: RealForm) -> bool:
    """Tell whether a K-type is also one of a group that has the same universal cover."""
    weight = plus(k._twice, k._group.root_datum().twice_rho_c, -1)
    return common_cover(group, k._group) is not None and group.coordinates().is_integral(weight)


def is_typed(mu: Input) -> bool:
    """Tell whether ``mu`` is given in a way that does not say which parametrisation it is in."""
    return not (mu is None or isinstance(mu, KType) or is_k_parameter(mu) or is_highest_weight(mu))


def read_point(mu: Input, highest_weight: Input, group: RealForm) -> list[SageRational]:
    """Return the entries of a rational weight, or of the Harish-Chandra parameter of a K-type."""
    mu, highest_weight = sorted_out(mu, highest_weight)
    if mu is None or isinstance(mu, KType):
        return [QQ(x) / 2 for x in read_k_type(mu, highest_weight, group)[0]]
    return group.coordinates().read(mu, "mu")
