"""
The groups: every real form with its centre, U(p,q) among them, and the embeddings of one in another.

An embedding is made of two groups, and a group lists its embeddings. So the two classes are in one file.
"""

from collections.abc import Sequence
from itertools import accumulate, combinations
from math import comb, prod

from sage.combinat.root_system.branching_rules import BranchingRule
from sage.combinat.root_system.root_system import RootSystem
from sage.combinat.root_system.weyl_group import WeylGroup
from sage.matrix.constructor import matrix
from sage.matrix.special import identity_matrix
from sage.modules.free_module_element import vector
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from sage_upq.aliases import Input, SageCartanType, SageInteger, SageMatrix, SageParent, SageWeight, Weight
from sage_upq.caching import cached_property
from sage_upq.groups.atlas.query import query
from sage_upq.groups.coordinates.ambient_elements import remembering
from sage_upq.groups.coordinates.base import Coordinates, doubled_entries
from sage_upq.groups.coordinates.compact import CompactFactor, compact_factors
from sage_upq.groups.coordinates.flat import WeightCoordinates, check_no_circles
from sage_upq.groups.coordinates.unitary import BlockCoordinates
from sage_upq.groups.coordinates.weights import Parametrised
from sage_upq.groups.maps.checks import check_subgroup
from sage_upq.groups.maps.linear import Map, Subform
from sage_upq.groups.maps.reading import read_map, rule_subform, user_matrix
from sage_upq.groups.maps.symmetric import symmetric_subforms
from sage_upq.groups.names.cartan_types import is_cartan_text
from sage_upq.groups.names.diagrams import read_diagram
from sage_upq.groups.names.printing import latex_name, special_name
from sage_upq.groups.names.reading import read_name
from sage_upq.groups.roots.cartan import cartan_type
from sage_upq.groups.roots.data import datum_of
from sage_upq.groups.roots.dynkin import Component
from sage_upq.groups.roots.forms import CIRCLE, Action, Form, Lattice, RealFactor
from sage_upq.groups.roots.positive_system import system_of
from sage_upq.groups.roots.root_datum import RootDatum
from sage_upq.groups.subgroups import Subgroup, factor_names
from sage_upq.groups.unique import Unique, told_by_state, trusted
from sage_upq.reading.values import brief, read_choice, read_integer
from sage_upq.runtime.limits import check_memory, check_rank
from sage_upq.runtime.lock import locked
from sage_upq.vectors import Doubled

#: A name stands in the middle of sentences.
_THE_COVER = "the universal cover of "


@told_by_state
class RealForm(Unique):
    r"""
    A real form of a product of simply connected complex groups and groups `\mathrm{GL}(n)`, whose `K` is connected.

    So ``SO(p,q)`` names the group `\mathrm{Spin}(p,q)`, whose weights include the spin weights.
    ``Mp(2n,R)`` is the double cover of `\mathrm{Sp}(2n,\mathbb{R})`, whose genuine weights have half-integer entries.
    The positive roots of `K` are the compact ones among Sage's positive roots.

    If `G` has a greater rank than `K`, as `\mathrm{SL}(n,\mathbb{R})` and the complex groups do, then a weight is one
    of `K`'s torus. Only :meth:`rho` and an infinitesimal character are weights of the whole Cartan subalgebra.

    INPUT:

    - ``form`` -- a name such as ``'SU(2,1)'``, ``'Sp(6,R)'``, ``'Sp(2,1)'``, ``'SO(4,3)'``,
      ``'SO*(8)'``, ``'F4(-20)'``, ``'Mp(4,R)'``, ``'SL(3,R)'``, ``'SL(2,H)'``, ``'G2(C)'``,
      ``'GL(4,C)'`` or ``'U(2,1) x G2(2) x U(1)'``; or a Cartan type or root system
    - ``noncompact`` -- with a Cartan type, its noncompact simple roots in Bourbaki's numbering
    - ``style`` -- lists are in Sage's ambient coordinates, or with ``'coroots'`` in fundamental weights
    - ``involution`` -- with a Cartan type, the image of each node under the Cartan involution; by default none moves
    - ``torus`` -- a number of further factors `U(1)`, whose coordinates come last in either style

    EXAMPLES::

        sage: from sage_upq import RealForm
        sage: RealForm('Sp(6,R)') is RealForm(['C', 3], noncompact=[3])
        True
        sage: RealForm('SO(4,1)')
        Spin(4,1)
        sage: RealForm('F4', noncompact=[2, 3], style='coroots')
        F4(4) with noncompact simple roots 2, 3, in fundamental weights
        sage: RealForm('A3', noncompact=[2], involution=[3, 2, 1])
        SL(4,R)
        sage: RealForm([['A', 2]], [1], 'coroots', torus=1), RealForm([], torus=2)
        (SU(1,2) x U(1), in fundamental weights, U(1) x U(1))

    TESTS::

        sage: TestSuite(RealForm('SU(1,1) x G2(2)')).run()
        sage: latex(RealForm('Sp(4,R) x E6(-14)'))
        \mathrm{Sp}(4,\mathbb{R}) \times E_{6(-14)}
    """

    @staticmethod
    @locked
    def __classcall_private__(
        cls: type,
        form: Input = (),
        noncompact: Input = None,
        style: Input = None,
        involution: Input = None,
        torus: Input = 0,
    ) -> "RealForm":
        return group_with(*_read_state(form, noncompact, style, involution, torus))

    def __init__(
        self,
        form: Input = (),
        noncompact: Input = None,
        style: Input = None,
        involution: Input = None,
        torus: Input = 0,
    ) -> None:
        self._state = _read_state(form, noncompact, style, involution, torus)

    @property
    def _form(self) -> Form:
        return self._state[0]

    @property
    def _style(self) -> str | None:
        return self._state[1]

    def __reduce__(self) -> tuple[object, ...]:
        if type(self) is not RealForm:  # a subclass is called on the plain group
            return super().__reduce__()
        form = self._form
        if form.is_cover or any(part.lattice is not Lattice.SIMPLY_CONNECTED for part in form.parts):
            return group_with, self._state
        return RealForm, (form.factors, form.noncompact, self._style, form.involution or None)

    def _arguments(self) -> tuple[object, ...]:
        return (group_with(*self._state),)

    @cached_property
    def _datum(self) -> RootDatum:
        return datum_of(self._form)

    @cached_property
    def _coordinates(self) -> Coordinates:
        form = self._form
        if form.is_unitary():
            return BlockCoordinates(self, form, self._datum)
        whole = None if form.has_equal_rank() else group_with(form.whole(), self._style)._coordinates
        return WeightCoordinates(self, form, self._datum, whole, self._style is not None)

    @cached_property
    def _name(self) -> str:
        names = []
        for part, start in self._form.placed():
            own = [Component(part.letter, list(range(start, start + part.rank)))]
            names.append(special_name(part) or next(factor_names(system_of(self._datum), own))[0])
        return (_THE_COVER if self._form.is_cover else "") + " x ".join(names)

    @cached_property
    def _compact_factors(self) -> list[CompactFactor]:
        return compact_factors(self._coordinates)

    def _repr_(self) -> str:
        text = self.name()
        if read_name(text) != self._form:
            text += " with noncompact simple roots " + ", ".join(map(str, self._form.noncompact))
        return text + self._coordinates.style_note()

    def _latex_(self) -> str:
        linear = latex_name(self.name().removeprefix(_THE_COVER))
        return rf"\widetilde{{{linear}}}" if self._form.is_cover else linear

    def name(self) -> str:
        r"""
        Return the name of this form.

        EXAMPLES::

            sage: from sage_upq import RealForm
            sage: RealForm(['E', 7], noncompact=[1, 2, 3, 4, 5, 6, 7]).name()
            'E7(7)'
        """
        return self._name

    def cover(self) -> "RealForm":
        r"""
        Return the universal cover. Its weights are all those that are integral on the coroots of `K`.

        It has discrete series, limits, modules `A_{\mathfrak{q}}(\lambda)` and highest weight modules, in the same
        coordinates. A group whose `K` is simply connected is its own.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries, RealForm
            sage: G = RealForm('SL(2,R)').cover(); G
            the universal cover of SU(1,1)
            sage: DiscreteSeries(1/3, G).k_types(height=1).highest_weights()
            [(2/3, -2/3), (5/3, -5/3)]
            sage: RealForm('Sp(2,1)').cover()
            Sp(2,1)

        TESTS::

            sage: TestSuite(G).run()
            sage: latex(G)
            \widetilde{\mathrm{SU}(1,1)}
        """
        return with_form(self, _cover_of(self._form))

    def cartan_type(self) -> SageCartanType:
        r"""
        Return the Cartan type of the root system.

        EXAMPLES::

            sage: from sage_upq import RealForm
            sage: RealForm('SO*(8)').cartan_type()
            ['D', 4]
        """
        return cartan_type(self._form.factors)

    def rank(self) -> SageInteger:
        r"""
        Return the rank of the root system: `p + q - 1` for `U(p,q)`, and twice that of `K` for a complex group.

        EXAMPLES::

            sage: from sage_upq import Upq
            sage: Upq(2, 3).rank()
            4
        """
        return ZZ(self._datum.whole.rank)

    def has_discrete_series(self) -> bool:
        r"""
        Tell whether `G` and `K` have equal rank.

        EXAMPLES::

            sage: from sage_upq import RealForm
            sage: [RealForm(name).has_discrete_series() for name in ('SL(2,R)', 'SL(3,R)', 'SO(3,1)')]
            [True, False, False]
        """
        return self._datum.has_equal_rank

    def involution(self) -> tuple[SageInteger, ...]:
        r"""
        Return the image of each of Sage's simple roots under the Cartan involution, by number.

        EXAMPLES::

            sage: from sage_upq import RealForm
            sage: RealForm('SO(3,5)').involution(), RealForm('SL(3,C)').involution()
            ((1, 2, 4, 3), (3, 4, 1, 2))
        """
        return tuple(ZZ(image + 1) for image in self._datum.involution)

    def noncompact_simple_roots(self) -> tuple[SageInteger, ...]:
        r"""
        Return the numbers of the noncompact roots among Sage's simple roots.

        EXAMPLES::

            sage: from sage_upq import RealForm
            sage: RealForm('SO(4,2)').noncompact_simple_roots()
            (2, 3)
        """
        return tuple(map(ZZ, self._form.noncompact))

    def root_system(self) -> SageParent:
        r"""
        Return Sage's root system.

        EXAMPLES::

            sage: from sage_upq import Upq
            sage: Upq(2, 2).root_system()
            Root system of type ['A', 3]
        """
        return RootSystem(self.cartan_type())

    def root_datum(self) -> RootDatum:
        r"""
        Return the roots and coroots as Python integers, on the weight lattice, where the algorithms work.

        EXAMPLES::

            sage: from sage_upq import RealForm, Upq
            sage: Upq(2, 1).root_datum().compact_simple, RealForm('SU(2,1)').root_datum().compact_simple
            ([Root(vector=(1, -1, 0), coroot=(1, -1, 0))], [Root(vector=(2, -1), coroot=(1, 0))])
        """
        return self._datum

    def coordinates(self) -> Coordinates:
        r"""
        Return the object that reads this group's weights into those of :meth:`root_datum`, and writes them back.

        EXAMPLES::

            sage: from sage_upq import RealForm
            sage: RealForm('Sp(4,R)').coordinates().read('(5, 2)', 'lambda')
            [3, 2]
        """
        return self._coordinates

    def weight(self, value: Input) -> SageWeight:
        r"""
        Return a weight as an element of Sage's ambient space, which adds, scales, and is moved by :meth:`weyl_group`.

        Any method takes such an element for a weight. One that was made from a `K`-type's highest weight or parameter
        remembers which it is. A result of arithmetic does not: pass it as ``highest_weight=`` if it is one.
        If the ranks are unequal, this is the extension of the weight that the Cartan involution fixes.

        EXAMPLES::

            sage: from sage_upq import RealForm
            sage: G = RealForm('Sp(4,R)', style='coroots')
            sage: x = G.weight([1, 1]) + 2*G.weight([0, 1]); x
            (4, 3)
            sage: G.weyl_group().long_element().action(x)
            (-4, -3)
        """
        element = self._ambient_element(value)
        if isinstance(value, Parametrised) and value.parametrisation:
            return remembering(element, value.parametrisation, self._ambient_element(self.rho_c()))
        return element

    def _ambient_element(self, value: Input) -> SageWeight:
        check_no_circles(self._form, "this group has no weight() in Sage's ambient space")
        entries = self._datum.lifted(self._coordinates.read(value, "the weight"))
        point = vector(QQ, entries) * self._coordinates.whole.orthonormal()
        return self.root_system().ambient_space().from_vector(point)

    def weyl_group(self) -> SageParent:
        r"""
        Return Sage's Weyl group of `G`, acting on the ambient space.

        EXAMPLES::

            sage: from sage_upq import Upq
            sage: Upq(2, 2).weyl_group().cardinality()
            24
        """
        return WeylGroup(self.root_system().ambient_space())

    def compact_weyl_group(self) -> SageParent:
        r"""
        Return the Weyl group of `K`, as a subgroup of :meth:`weyl_group`.

        EXAMPLES::

            sage: from sage_upq import Upq
            sage: Upq(2, 3).compact_weyl_group().cardinality()
            12
        """
        group, space = self.weyl_group(), self.root_system().ambient_space()
        simple = matrix(QQ, [space.simple_root(i).to_vector() for i in space.index_set()])
        one = identity_matrix(QQ, space.dimension())
        reflections = []
        for compact in system_of(self._datum).compact_simple:
            above = [key for key, _ in self._datum.whole.table if self._datum.restricted(key) == compact.vector]
            roots = [vector(key) * simple for key in above]
            if compact.vector in self._datum.halves:  # these two are not orthogonal, and their sum is a root
                roots = [sum(roots)]
            reflections.append(prod(one - 2 * root.outer_product(root) / root.dot_product(root) for root in roots))
        return group.subgroup([group(reflection) for reflection in reflections or [one]])

    def maximal_compact_subgroup(self) -> Subgroup:
        r"""
        Return `K`, up to a finite cover, with the coordinates or else the simple roots of each factor.

        EXAMPLES::

            sage: from sage_upq import RealForm
            sage: RealForm('SO(5,2)').maximal_compact_subgroup()
            SO(2) x SO(5)
              SO(2): coordinate 1
              SO(5): coordinates 2, 3
            sage: RealForm('SU(2,2)').maximal_compact_subgroup()
            SU(2) x SU(2) x U(1)
              SU(2): coordinates 1, 2
              SU(2): coordinates 3, 4
              U(1): the centre of S(U(2) x U(2))
            sage: RealForm('G2(2)').maximal_compact_subgroup()
            SU(2) x SU(2)
              SU(2): simple root (0, 1, -1)
              SU(2): simple root (2, -1, -1)
        """
        return Subgroup((factor.name, factor.note) for factor in self._compact_factors)

    @cached_property
    def _symmetric_subforms(self) -> list[Subform]:
        return symmetric_subforms(self._form, datum_of_form, lambda own: read_name(group_with(own, None).name()))

    @locked
    def symmetric_subgroups(self) -> list["Embedding"]:
        r"""
        Return the symmetric subgroups to which the discrete series of some chamber restrict, up to `K`.

        In a compact semisimple group that is all of them. Each is an :class:`Embedding`, of a finite cover of the
        subgroup. In a product, those of an involution that moves only the centre are left out.

        EXAMPLES::

            sage: from sage_upq import RealForm
            sage: [E.subgroup() for E in RealForm('Sp(4,R)').symmetric_subgroups()]
            [Sp(2,R) x Sp(2,R), U(2), U(1,1)]
            sage: sorted(E.subgroup().name() for E in RealForm('F4(4)').symmetric_subgroups())
            ['SU(2) x Sp(3)', 'Sp(1,2) x SU(2)', 'Spin(5,4)']
        """
        if not self.has_discrete_series():
            raise ValueError(f"{self.name()} has no discrete series, so no subgroup serves a chamber of it")
        return [embedding_of(self, own) for own in self._symmetric_subforms]

    def atlas_query(self, expression: Input = "p") -> str:
        r"""
        Return text to paste into Atlas. :meth:`VirtualRepresentation.from_atlas` reads what that software then prints.

        INPUT:

        - ``expression`` -- Atlas's name for a ``Param``, a ``KTypePol``, a ``ParamPol`` or a ``KType`` of this group,
          or an expression for one. A parameter stands for its irreducible representation.

        Atlas's group may be disconnected, or have another centre. Its representation is then restricted to this one.

        EXAMPLES::

            sage: from sage_upq import RealForm
            sage: print(RealForm('Sp(4,R)').atlas_query('trivial(Sp(4,R))'))
            set sage_upq_terms (Param v) = ...
        """
        return query(self._coordinates, expression)

    def compact_positive_roots(self) -> list[Weight]:
        r"""
        Return the positive roots of `K`.

        EXAMPLES::

            sage: from sage_upq import RealForm
            sage: RealForm('Sp(6,R)').compact_positive_roots()
            [(1, -1, 0), (0, 1, -1), (1, 0, -1)]
        """
        return self._coordinates.write_all(root.vector for root in self._datum.compact_roots)

    def rho_c(self) -> Weight:
        r"""
        Return half the sum of the positive roots of `K`.

        A highest weight plus `\rho_c` is the Harish-Chandra parameter of the same `K`-type.

        EXAMPLES::

            sage: from sage_upq import Upq
            sage: Upq(2, 3).rho_c()
            ((1/2, -1/2), (1, 0, -1))
        """
        return self._coordinates.write(self._datum.twice_rho_c)

    def rho(self) -> Weight:
        r"""
        Return half the sum of Sage's positive roots: the infinitesimal character of the trivial representation.

        EXAMPLES::

            sage: from sage_upq import RealForm
            sage: RealForm('Sp(6,R)').rho()
            (3, 2, 1)
        """
        return self._coordinates.write_lifted(system_of(self._datum).twice_rho)


def is_same_group(first: RealForm, second: RealForm) -> bool:
    """Tell whether two groups differ at most in their style."""
    return first._form == second._form


def _cover_of(form: Form) -> Form:
    """K is simply connected if its simple coroots are a basis of the forms on the weight lattice."""
    datum = group_with(form.linear(), None)._datum
    coroots = [root.coroot for root in datum.compact_simple]
    is_its_own = len(coroots) == datum.dimension and abs(matrix(ZZ, coroots).det(algorithm="flint")) == 1
    return form.linear()._replace(is_cover=not is_its_own)


def common_cover(first: RealForm, second: RealForm) -> RealForm | None:
    """Return the least group here that covers both, in the style of the first; or None if there is none."""
    forms = first._form, second._form
    if forms[0] == forms[1]:
        return first
    if forms[0].linear() != forms[1].linear():
        return None
    if any(form.is_cover for form in forms):
        return first.cover()
    pairs = zip(forms[0].parts, forms[1].parts)
    return with_form(first, Form(tuple(x if x.lattice is Lattice.METAPLECTIC else y for x, y in pairs)))


def why_different(first: RealForm, second: RealForm) -> str:
    """Return a clause for an error, if two groups that are not the same could be taken to be."""
    sizes = [(own.dimension, len(own.whole.table), len(own.compact_roots)) for own in (first._datum, second._datum)]
    if sizes[0] != sizes[1]:
        return ""
    if first._form.linear() == second._form.linear():
        return ", which lacks that weight"
    if _diagram_text(first._form) == _diagram_text(second._form):
        return ""
    diagrams = [_diagram_text(group._form) for group in (first, second)]
    return (
        f": even if these groups are isomorphic, they are built on different diagrams, {' and '.join(diagrams)}, "
        "so their weights have different coordinates; name both in one way"
    )


def _diagram_text(form: Form) -> str:
    text = "x".join(f"{letter}{rank}" for letter, rank in form.factors)
    return f"{text} with noncompact={list(form.noncompact)}" if form.noncompact else text


def _read_state(
    form: Input, noncompact: Input, style: Input, involution: Input, torus: Input
) -> tuple[Form, str | None]:
    """Return the form and the style of a group."""
    if not isinstance(form, RealForm | str) or (isinstance(form, str) and is_cartan_text(form)):
        own = Form(read_diagram(form, noncompact, involution))
    elif noncompact is not None or involution is not None:
        raise ValueError("a named form has its own noncompact roots and involution: give a Cartan type to choose them")
    else:
        own = read_name(form) if isinstance(form, str) else form._form
    circles = read_integer(torus, "torus", least=0)
    check_rank(circles + sum(max(part.rank, 1) * part.copies() for part in own.parts))
    if not own.parts and not circles:
        raise ValueError("a group needs a name, a Cartan type, or torus= for its number of circles")
    own = own._replace(parts=own.parts + (CIRCLE,) * circles)
    if own.is_cover:
        own = _cover_of(own)
    if isinstance(form, RealForm) and style is None:
        return own, form._style
    if read_choice(style, "style", ("ambient", "lattice", "coroots")) != "coroots":
        return own, None
    if general := next((part for part in own.parts if part.rank and part.has_centre()), None):
        name, special = ("U(p,q)", "SU(p,q)") if general.action is Action.FIXES else ("GL(n)", "SL(n)")
        raise ValueError(f"{name} has a centre, so fundamental weights do not span: use {special}")
    return own, "coroots"


def group_with(form: Form, style: str | None) -> RealForm:
    """Return the group of a form. Pickles call this."""
    if not form.is_unitary() or form.is_cover:
        return trusted(RealForm, form, style)
    return trusted(Upq if form.noncompact else _CompactUnitary, form, None)


def datum_of_form(form: Form) -> RootDatum:
    """Return the root datum of a form, shared with its group."""
    return group_with(form, None)._datum


def least_cover(group: RealForm, weights: Sequence[Doubled]) -> RealForm:
    """Return the first that has some weights: the group, that with some Sp(2n,R) doubled, or its universal cover."""
    form = group._form
    if form.is_cover or all(map(group._coordinates.is_integral, weights)):
        return group
    parts = []
    for part, end in zip(form.parts, accumulate(part.dimension() for part in form.parts)):
        has_half = (part.letter, part.noncompact) == ("C", (part.rank,)) and any(x[end - 1] % 2 == 1 for x in weights)
        parts.append(part._replace(lattice=Lattice.METAPLECTIC) if has_half else part)
    covers = with_form(group, form._replace(parts=tuple(parts))), group.cover()
    return next((cover for cover in covers if all(map(cover._coordinates.is_integral, weights))), group)


def with_form(group: RealForm, form: Form) -> RealForm:
    """Return the group of another form, in the same style if it has that."""
    has_styles = not any(part.rank and part.has_centre() for part in form.parts)
    return group_with(form, group._style if has_styles else None)


@told_by_state
class Upq(RealForm):
    r"""
    The group `U(p,q)`, with `K = U(p) \times U(q)`. Its weights are two blocks, of `p` and of `q` entries.

    EXAMPLES::

        sage: from sage_upq import RealForm, Upq
        sage: G = Upq(2, 3); G
        U(2,3)
        sage: G is RealForm('U(2,3)')
        True

    TESTS::

        sage: TestSuite(G).run()
        sage: latex(G)
        \mathrm{U}(2,3)
        sage: Upq(2, 0)
        Traceback (most recent call last):
        ...
        ValueError: q must be at least 1, not 0
    """

    def __init__(self, p: Input, q: Input) -> None:
        p, q = read_integer(p, "p", least=1), read_integer(q, "q", least=1)
        check_rank(p + q - 1)
        self._state = Form((RealFactor("A", p + q - 1, noncompact=(p,), lattice=Lattice.GENERAL),)), None

    def _arguments(self) -> tuple[object, ...]:
        return tuple(map(int, self.signature()))

    def signature(self) -> tuple[SageInteger, ...]:
        r"""
        Return the pair `(p, q)`.

        EXAMPLES::

            sage: from sage_upq import Upq
            sage: Upq(2, 1).signature()
            (2, 1)
        """
        size = self._form.parts[0].rank + 1
        (p,) = self._form.noncompact or (size,)
        return ZZ(p), ZZ(size - p)

    def patterns(self) -> list[str]:
        r"""
        Return the patterns of the discrete series: the ways to interlace the two blocks of `\lambda`.

        EXAMPLES::

            sage: from sage_upq import Upq
            sage: Upq(2, 2).patterns()
            ['aabb', 'abab', 'abba', 'baab', 'baba', 'bbaa']
        """
        p, q = map(int, self.signature())
        check_memory(comb(p + q, p) * (p + q + 64), "the list of patterns")
        return ["".join("ba"[i in places] for i in range(p + q)) for places in combinations(range(p + q), p)]


@told_by_state
class _CompactUnitary(Upq):
    """The group U(n), which ``RealForm`` makes. Its weights are one flat list."""

    def __reduce__(self) -> tuple[object, ...]:
        return RealForm, (self.name(),)


@told_by_state
class Embedding(Unique):
    r"""
    A subgroup `H` of `G`, by the restriction of weights to its torus. `H` may stand for a finite cover of the subgroup.

    The map is checked as far as that can be done: each root of `H` must be the restriction of a root of its kind, and
    the adjoint module and the small fundamental modules of `G` must restrict to characters.

    INPUT:

    - ``subgroup`` -- `H`, a :class:`RealForm` or its name; or one of Sage's branching rules, for compact groups
    - ``group`` -- `G`; with a branching rule, by default the compact form of its type
    - ``matrix`` -- times a weight of `G`, it gives the restriction; each is flat, and in the style of its group

    EXAMPLES::

        sage: from sage_upq import Embedding
        sage: E = Embedding('U(2)', 'U(3)', [[1, 0, 0], [0, 1, 0]]); E
        Embedding of U(2) in U(3): (x1, x2, x3) |--> (x1, x2)
        sage: E([5, 3, 1])
        (5, 3)
        sage: E * Embedding('U(1)', 'U(2)', [[1, -1]])
        Embedding of U(1) in U(3): (x1, x2, x3) |--> (x1 - x2)
        sage: Embedding(branching_rule('B3', 'G2', 'miscellaneous')).subgroup()
        G2(-14)
        sage: Embedding('SO(3)', 'U(3)', [[3, 1, 0]])
        Traceback (most recent call last):
        ...
        ValueError: this matrix gives no subgroup H = Spin(3) of G = U(3): the fundamental module of the node 1 of G
        does not restrict to a character of H

    TESTS::

        sage: TestSuite(E).run()
        sage: latex(E)
        \mathrm{U}(2) \subset \mathrm{U}(3)
    """

    def __init__(self, subgroup: Input, group: Input = None, matrix: Input = None) -> None:
        if isinstance(subgroup, BranchingRule):
            if matrix is not None:
                raise ValueError("a branching rule is a map already, so it takes no matrix")
            group = RealForm(subgroup.Rtype(), []) if group is None else read_any_group(group)
            form, restriction = rule_subform(subgroup, group._form)
            self._state = with_form(group, form), group, restriction
        else:
            if group is None or matrix is None:
                raise ValueError("an Embedding needs the subgroup, the group and the matrix, or a branching rule")
            subgroup, group = read_any_group(subgroup), read_any_group(group)
            self._state = subgroup, group, read_map(matrix, group._coordinates, subgroup._coordinates)
        try:
            check_subgroup(self.group()._coordinates, self.subgroup()._coordinates, self._state[2])
        except ValueError as error:
            names = f"H = {self.subgroup().name()} of G = {self.group().name()}"
            raise type(error)(f"this matrix gives no subgroup {names}: {error}") from None

    def _arguments(self) -> tuple[object, ...]:
        return self.subgroup(), self.group(), tuple(map(tuple, self.matrix()))

    def _repr_(self) -> str:
        names = [f"x{j + 1}" for j in range(self.matrix().ncols())]
        images = self.matrix() * vector(PolynomialRing(QQ, len(names), names).gens())
        notes = self.subgroup()._coordinates.style_note(), self.group()._coordinates.style_note()
        return (
            f"Embedding of {self.subgroup().name()} in {self.group().name()}: ({', '.join(names)}){notes[1]} |--> "
            f"({', '.join(map(str, images))}){notes[0]}"
        )

    def _latex_(self) -> str:
        return rf"{self.subgroup()._latex_()} \subset {self.group()._latex_()}"

    def subgroup(self) -> RealForm:
        r"""
        Return `H`.

        EXAMPLES::

            sage: from sage_upq import Embedding
            sage: Embedding('SO(2,3)', 'SO(2,4)', [[1, 0, 0], [0, 1, 0]]).subgroup()
            Spin(3,2)
        """
        return self._state[0]

    def group(self) -> RealForm:
        r"""
        Return `G`.

        EXAMPLES::

            sage: from sage_upq import Embedding
            sage: Embedding('SO(2,3)', 'SO(2,4)', [[1, 0, 0], [0, 1, 0]]).group()
            Spin(2,4)
        """
        return self._state[1]

    def matrix(self) -> SageMatrix:
        r"""
        Return the matrix that takes a weight of `G` to its restriction, each in the style of its group.

        EXAMPLES::

            sage: from sage_upq import RealForm
            sage: RealForm('Sp(4,R)').symmetric_subgroups()[-1].matrix()
            [ 1  0]
            [ 0 -1]
        """
        subgroup, group, restriction = self._state
        return user_matrix(restriction, group._coordinates, subgroup._coordinates)

    def __call__(self, weight: Input) -> Weight:
        r"""
        Return the restriction of a weight of `G`.

        EXAMPLES::

            sage: from sage_upq import RealForm
            sage: RealForm('Sp(4,R)').symmetric_subgroups()[-1]([5, 2])
            ((5,), (-2,))
        """
        subgroup, group, restriction = self._state
        return subgroup._coordinates.write(restriction(doubled_entries(group._coordinates.read(weight, "the weight"))))

    def compose(self, other: "Embedding") -> "Embedding":
        r"""
        Return the embedding of the smallest of three groups in the largest. That is also ``self * other``.

        As with Sage's branching rules, this restricts first. The other order is taken if only that one fits.

        EXAMPLES::

            sage: from sage_upq import Embedding
            sage: first = Embedding('SO(5)', 'SO(6)', [[1, 0, 0], [0, 1, 0]])
            sage: first.compose(Embedding('SO(4)', 'SO(5)', [[1, 0], [0, 1]]))
            Embedding of Spin(4) in Spin(6): (x1, x2, x3) |--> (x1, x2)
        """
        if not isinstance(other, Embedding):
            raise ValueError(f"an Embedding composes with another, not with {brief(other)}")
        for first, second in ((self, other), (other, self)):
            if common_cover(first.subgroup(), second.group()) is not None:
                return trusted(Embedding, second.subgroup(), first.group(), first._state[2].then(second._state[2]))
        raise ValueError(
            f"these embeddings do not compose: one is of {self.subgroup()} in {self.group()}, "
            f"and the other of {other.subgroup()} in {other.group()}"
        )

    def __mul__(self, other: Input) -> "Embedding":
        return self.compose(other)


def read_any_group(group: Input, style: Input = None) -> RealForm:
    """Return a group, which may be given by its name, or by a Cartan type. That means its compact form."""
    if isinstance(group, RealForm) or (isinstance(group, str) and not is_cartan_text(group)):
        return group if isinstance(group, RealForm) and style is None else RealForm(group, style=style)
    return RealForm(group, [], style)


def embedding_of(group: RealForm, subform: Subform) -> Embedding:
    """Return the embedding of a subgroup that needs no check."""
    return trusted(Embedding, with_form(group, subform.form), group, subform.map)


def map_of(embedding: Embedding) -> Map:
    """Return the map of an embedding, on the entries of its groups."""
    return embedding._state[2]
