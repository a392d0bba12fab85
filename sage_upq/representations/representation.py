"""
Representations and their integer combinations, with Vogan's basis of tempered representations for those.

The three are in one file because each needs the next. A sum of representations is virtual, a virtual one is made of
tempered ones, and those are representations again.
"""

from collections import Counter
from numbers import Integral
from typing import Any

from sage.misc.latex import latex
from sage.rings.integer_ring import ZZ

from sage_upq.aliases import Input, SageInteger, Weight
from sage_upq.caching import cached_property
from sage_upq.formulas.gradings import KTypeGrading
from sage_upq.formulas.signed_list import SignedList
from sage_upq.formulas.standard_modules import tempered_character, tempered_sums
from sage_upq.groups.atlas.answers import read_answer
from sage_upq.groups.atlas.expressions import atlas_expression
from sage_upq.groups.coordinates.weights import weight_latex, weight_text
from sage_upq.groups.k_type import KType, doubled
from sage_upq.groups.parameters import check_linear, read_group
from sage_upq.groups.real_form import RealForm, common_cover, why_different, with_form
from sage_upq.groups.roots.atlas_height import twice_atlas_height
from sage_upq.groups.roots.positive_system import system_of
from sage_upq.groups.unique import Unique, told_by_state, trusted, with_state
from sage_upq.invariants import lowest
from sage_upq.reading.values import brief, read_integer, read_list
from sage_upq.representations.arguments.by_lowest import either_name, read_lowest
from sage_upq.representations.branching import Branching, Factor, UnsupportedError
from sage_upq.representations.graded import GradedCharacter, no_grading
from sage_upq.runtime.limits import MAX_LIST_ENTRIES, TooLargeError
from sage_upq.runtime.lock import locked
from sage_upq.runtime.progress import tracked
from sage_upq.runtime.workers import Workers
from sage_upq.tables import listing
from sage_upq.tables.extent import AtlasExtent
from sage_upq.tables.k_type_table import KTypeTable
from sage_upq.vectors import Doubled, negated, plus

#: The most terms that are printed.
_MOST_SHOWN = 12


class Representation(GradedCharacter):
    """A representation of G, or a formal sum of some."""

    def dual(self) -> "Representation":
        r"""
        Return the contragredient representation.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: DiscreteSeries([[1], [0, -1]]).dual().pattern()
            'bba'
        """
        raise NotImplementedError

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Integral) and not other:
            return self.is_zero()
        return True if self is other else NotImplemented  # a sum knows more

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __bool__(self) -> bool:
        return not self.is_zero()

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    @locked
    def _hash(self) -> int:
        """A sum equals whatever has its K-types, and so its lowest ones. If it has none, it equals 0."""
        try:
            return hash(tuple(self._lowest)) if self._lowest else hash(0)
        except TooLargeError:  # then so is a comparison with a sum
            return hash(self._coordinates.form.linear())

    def __add__(self, other: Input) -> "Representation":
        if isinstance(other, Representation):
            return VirtualRepresentation([(1, self), (1, other)])
        return self * 1 if isinstance(other, Integral) and not other else NotImplemented  # sum() starts with 0

    __radd__ = __add__

    def __neg__(self) -> "Representation":
        return self * -1

    def __sub__(self, other: Input) -> "Representation":
        return self + -other if isinstance(other, Representation | Integral) else NotImplemented

    def __rsub__(self, other: Input) -> "Representation":
        return -self + other

    def __mul__(self, other: Input) -> Any:
        if not isinstance(other, Representation | Branching):
            return VirtualRepresentation([(read_integer(other, "the multiple of a representation"), self)])
        try:
            return self.tensor(other)
        except TooLargeError:
            raise
        except ValueError as error:  # a product that does not exist is a TypeError too, as it is for any operator
            raise UnsupportedError(str(error)) from None

    __rmul__ = __mul__

    def _factor(self) -> Factor:
        raise UnsupportedError(
            "restrictions and tensor products are for discrete series, their limits, unitary highest weight modules, "
            f"and finite-dimensional modules of compact groups; this is a {type(self).__name__} of {self._group.name()}"
        )

    def restrict(self, subgroup: Input) -> Branching:
        r"""
        Return the restriction to a subgroup, as a :class:`Branching`.

        INPUT:

        - ``subgroup`` -- an :class:`Embedding`; the name of a symmetric subgroup; or in a compact group, one of Sage's
          branching rules

        EXAMPLES:

        The massless field of helicity 1/2 stays irreducible on the anti-de Sitter group::

            sage: from sage_upq import UnitaryHighestWeightModule
            sage: UnitaryHighestWeightModule([3/2, 1/2, 1/2], 'SO(2,4)').restrict('SO(2,3)').components(level=5)
            highest weight  parameter  multiplicity  dimension  level
            (3/2, 1/2)      (0, 1)                1          2      0

        The subgroup must hold a part of `K` that depends on the chamber::

            sage: from sage_upq import DiscreteSeries
            sage: DiscreteSeries([2, -1], 'Sp(4,R)').restrict('Sp(2,R) x Sp(2,R)')
            Traceback (most recent call last):
            ...
            ValueError: this restriction from Sp(4,R) to Sp(2,R) x Sp(2,R) is not computed: the subgroup lacks the
            factor SU(2) of K, with the simple root (1, -1). The formula of Duflo and Vargas needs that in this chamber
        """
        if isinstance(subgroup, Representation):
            raise ValueError("the subgroup must be an Embedding, a name or a branching rule; see tensor()")
        return Branching(self, subgroup)

    def tensor(self, other: Input) -> Branching:
        r"""
        Return the tensor product with another representation, as a :class:`Branching`. That is also ``self * other``.

        In each noncompact simple factor, both must be holomorphic, or both antiholomorphic.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: k, l = (DiscreteSeries(lowest_k_type=[weight], group='Sp(2,R)') for weight in (4, 6))
            sage: k.tensor(l).components(level=3).highest_weights()
            [(10,), (12,), (14,), (16,)]
        """
        if isinstance(other, Branching):
            raise UnsupportedError("a Branching cannot be tensored again; tensor the representation() of each row")
        if not isinstance(other, Representation):
            raise UnsupportedError(f"a tensor product is with another representation, not with {brief(other)}")
        return Branching(self, other)


class NamedRepresentation(Unique, Representation):
    """One that is named by parameters, and not as a sum. Its state starts with its group, and the rest has no style."""

    # Those of Sage's unique objects would come first. The other order of the bases has no usable ``__new__``.
    __eq__ = Representation.__eq__
    __ne__ = Representation.__ne__
    __hash__ = Representation.__hash__

    @property
    def _group(self) -> RealForm:
        return self._state[0]


class ParabolicallyInduced(NamedRepresentation):
    """
    A representation that is induced from a real parabolic subgroup, which may be G: a standard module or a quotient.

    By Vogan, it has the lowest K-types of that standard module, once each. So they need none of its sums, which in a
    large group are many.
    """

    def _multiplicities(self, mus: list[Doubled], algorithm: str | None, workers: Workers) -> list[int]:
        known = set(self._lowest if algorithm is None else ())
        others = [mu for mu in mus if mu not in known]
        found = iter(super()._multiplicities(others, algorithm, workers) if others else ())
        return [1 if mu in known else next(found) for mu in mus]

    def _table(self, height: int | None, atlas_height: int | None, algorithm: str | None) -> KTypeTable:
        extent = AtlasExtent(self._twice_lowest(), height, atlas_height)
        if algorithm is None and extent.twice_bound() == extent.twice_lowest:
            return listing.of_lowest(self._group, self._lowest, extent)
        return super()._table(height, atlas_height, algorithm)


@told_by_state
class TemperedRepresentation(ParabolicallyInduced):
    r"""
    The irreducible tempered representation with real infinitesimal character that has a given lowest `K`-type.

    By Vogan's theorem there is one for each `K`-type, and as representations of `K` they are a basis for all the
    others. The discrete series and their limits are among them.

    INPUT:

    - ``lowest_k_type``, or ``highest_weight`` -- a highest weight, or a :class:`KType`
    - ``group`` -- a :class:`RealForm` or its name; by default `U(p,q)`, read off the two blocks
    - ``style`` -- as in :class:`RealForm`

    EXAMPLES::

        sage: from sage_upq import TemperedRepresentation
        sage: T = TemperedRepresentation([1, 1], 'Sp(4,R)'); T
        Tempered representation of Sp(4,R) with lowest K-type of highest weight (1, 1)
        sage: T.k_types(height=2).highest_weights()
        [(1, 1), (1, -1), (2, 0)]
        sage: T.multiplicity(highest_weight=[10^20 + 1, 1])
        50000000000000000001

    TESTS::

        sage: TestSuite(T).run()
        sage: latex(T)
        T_{\left(1, 1\right)}
    """

    def __init__(
        self, lowest_k_type: Input = None, group: Input = None, *, highest_weight: Input = None, style: Input = None
    ) -> None:
        k = read_lowest(either_name(lowest_k_type, highest_weight), group, style)
        check_linear(k.group(), "tempered representations")
        self._state = k.group(), doubled(k)

    def _arguments(self) -> tuple[object, ...]:
        return tuple(self.lowest_k_type().highest_weight()), self._group

    @property
    def _lowest(self) -> list[Doubled]:
        return [self._state[1]]

    def _twice_top(self) -> int:
        return twice_atlas_height(self._group.root_datum(), self._state[1])

    def _tempered_terms(self) -> dict[Doubled, int]:
        return {self._state[1]: 1}

    @cached_property
    def _sums(self) -> SignedList:
        return SignedList.collected(self._group, tempered_sums(*self._state))

    @property
    def _grading(self) -> KTypeGrading:
        raise no_grading(
            "a TemperedRepresentation has no grading here: it is a signed list of Blattner sums, whose own degrees "
            "do not add up to one. Name it by another class, if it is in one"
        )

    def _repr_(self) -> str:
        weight = weight_text(self.lowest_k_type().highest_weight()) + self._coordinates.style_note()
        return f"Tempered representation of {self._group.name()} with lowest K-type of highest weight {weight}"

    def _latex_(self) -> str:
        return rf"T_{{{weight_latex(self.lowest_k_type().highest_weight())}}}"

    def infinitesimal_character(self) -> Weight:
        r"""
        Return the infinitesimal character, as the conjugate that is dominant for Sage's positive roots.

        It is a weight of the whole Cartan subalgebra, in the coordinates of the group's Cartan type.

        EXAMPLES::

            sage: from sage_upq import TemperedRepresentation
            sage: [TemperedRepresentation([k, k], 'Sp(4,R)').infinitesimal_character() for k in range(4)]
            [(0, 0), (0, 0), (1, 0), (2, 1)]
            sage: TemperedRepresentation(4, 'SL(3,R)').infinitesimal_character()
            (3/2, 0, -3/2)
        """
        return self._coordinates.write_whole(tempered_character(*self._state))

    def dual(self) -> "TemperedRepresentation":
        r"""
        Return the contragredient representation, whose lowest `K`-type is the dual of this one's.

        EXAMPLES::

            sage: from sage_upq import TemperedRepresentation
            sage: TemperedRepresentation([1, 0], 'Sp(4,R)').dual().lowest_k_type().highest_weight()
            (0, -1)
        """
        group, mu = self._state
        return trusted(TemperedRepresentation, group, group.root_datum().k_chamber(negated(mu))[0])

    def atlas_input(self) -> str:
        r"""
        Return an expression that builds this representation in the Atlas of Lie Groups software.

        There, ``set p =`` and this text names it, and ``branch_irr(p, n)`` is ``k_types(atlas_height=n)``.

        EXAMPLES::

            sage: from sage_upq import TemperedRepresentation
            sage: print(TemperedRepresentation([[0], [0]]).atlas_input())
            let x = KGB_elt(GL(2), id_mat(2), [0, 0]/1) in parameter(K_type(KHighestWeight: ((), x, [0, 0])))
        """
        datum = self._group.root_datum()
        weight = list(system_of(datum).extended(plus(self._state[1], datum.twice_rho_c, -1)))
        return atlas_expression(system_of(datum), f"parameter(K_type(KHighestWeight: ((), x, {weight})))")


class VirtualRepresentation(Representation):
    r"""
    An integer combination of representations of one group or its covers, as a representation of `K`.

    Sums, differences and integer multiples of representations are of this class. Its multiplicities may be negative. It
    equals any representation with the same `K`-types.

    INPUT:

    - ``terms`` -- pairs of an integer and a representation, or what :meth:`terms` or :meth:`tempered_terms` returns
    - ``group``, ``style`` -- needed only if there are no terms; by default those of the first

    EXAMPLES::

        sage: from sage_upq import AqModule, DiscreteSeries, PrincipalSeries
        sage: D = DiscreteSeries(1, 'Sp(2,R)')
        sage: V = PrincipalSeries(0, 'Sp(2,R)') - D - D.dual(); V
        Virtual representation of Sp(2,R):
          + Principal series of Sp(2,R) with lambda = (0); spherical
          - Discrete series of Sp(2,R) with Harish-Chandra parameter (1)
          - Discrete series of Sp(2,R) with Harish-Chandra parameter (-1)
        sage: V.k_types(height=100).highest_weights()
        [(0,)]
        sage: V == AqModule(0, 0, 'Sp(2,R)')
        True

    TESTS::

        sage: TestSuite(V).run()
        sage: latex(2*D - D.dual())
        2\, \pi^{\left(1\right)} - \pi^{\left(-1\right)}
    """

    _named_by = ()

    def __init__(self, terms: Input = (), group: Input = None, *, style: Input = None) -> None:
        if isinstance(terms, dict):
            terms = [(times, TemperedRepresentation(x) if isinstance(x, KType) else x) for x, times in terms.items()]
        pairs = [_read_term(term) for term in read_list(terms, "the terms", MAX_LIST_ENTRIES)]
        if group is None and not pairs:
            raise ValueError("a sum of no terms needs its group")
        self._own_group = read_group(pairs[0][1].group() if group is None else group, style)
        for _, representation in pairs:
            self._own_group = _meeting(representation.group(), self._own_group)
        #: The coefficient and the term, by the term's identity. Its hash may need a table.
        self._by_identity: dict[int, tuple[int, Representation]] = {}
        for coefficient, representation in pairs:
            self._add(coefficient, representation)

    def _add(self, coefficient: int, representation: Representation) -> None:
        group, terms = self._own_group, self._by_identity
        if not isinstance(representation, VirtualRepresentation):
            term = _in_style_of(group, representation)
            terms[id(term)] = terms.get(id(term), (0, term))[0] + coefficient, term
            if not terms[id(term)][0]:
                del terms[id(term)]
        elif coefficient == 1 and not terms and representation.group() is group:
            terms.update(representation._by_identity)  # sum() comes here once for each term, with all the earlier ones
        else:
            for times, term in representation._terms:
                self._add(coefficient * times, term)

    @cached_property
    def _terms(self) -> list[tuple[int, Representation]]:
        return list(self._by_identity.values())

    def __reduce__(self) -> tuple[object, ...]:
        return VirtualRepresentation, (self._terms, self._own_group)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Representation):
            return super().__eq__(other)
        return common_cover(self._group, other.group()) is not None and (self - other).is_zero()

    def __hash__(self) -> int:
        return hash(self._terms[0][1]) if len(self._terms) == 1 else super().__hash__()

    @property
    def _group(self) -> RealForm:
        return self._own_group

    @cached_property
    def _sums(self) -> SignedList:
        terms = tracked(self._terms, "terms")
        listed = ((times * own, parameter) for times, term in terms for own, parameter in term._sums.terms)
        return SignedList.collected(self._group, listed)

    @property
    def _grading(self) -> KTypeGrading:
        raise no_grading(
            "a VirtualRepresentation has no grading: it is only a sum of K-types, which equals other sums with other "
            "degrees. Ask its terms()"
        )

    @cached_property
    def _origins(self) -> set[Doubled]:
        return {origin for _, term in self._terms for origin in term._origins}

    @cached_property
    def _lowest(self) -> list[Doubled]:
        if len(self._terms) == 1:
            return self._terms[0][1]._lowest
        if all(isinstance(term, TemperedRepresentation) for _, term in self._terms):  # distinct ones cannot cancel
            heights = {term._lowest[0]: term._twice_top() for _, term in self._terms}
            least = min(heights.values(), default=None)
            return sorted(mu for mu, height in heights.items() if height == least)
        return lowest.of_total(
            [lowest.Constituent(times, term._sums, term._twice_top()) for times, term in self._terms]
        )

    def _twice_end(self) -> int | None:
        ends = [term._twice_end() for _, term in self._terms]
        return None if None in ends else max(filter(None, ends), default=0)

    def _tempered_terms(self) -> dict[Doubled, int]:
        coefficients: Counter[Doubled] = Counter()
        for times, term in tracked(self._terms, "terms"):
            for mu, own in term._tempered_terms().items():
                coefficients[mu] += times * own
        return {mu: times for mu, times in coefficients.items() if times}

    def _repr_(self) -> str:
        if not self._terms:
            return f"Zero representation of {self._group.name()}"
        lines = [f"{_signed(times, ' * ')}{term!r}" for times, term in self._terms[:_MOST_SHOWN]]
        if len(self._terms) > _MOST_SHOWN:
            lines.append(f"... and {len(self._terms) - _MOST_SHOWN} more; terms() lists them all")
        return "\n  ".join([f"Virtual representation of {self._group.name()}:", *lines])

    def _latex_(self) -> str:
        return " ".join(_signed(times, r"\, ") + latex(term) for times, term in self._terms).removeprefix("+ ") or "0"

    @staticmethod
    @locked
    def from_atlas(text: Input, group: Input, *, style: Input = None) -> "VirtualRepresentation":
        r"""
        Return the representation that the Atlas software printed, in answer to :meth:`RealForm.atlas_query`.

        INPUT:

        - ``text`` -- what Atlas printed, with any prompts and banners; or a file or its name, in UTF-8 or UTF-16
        - ``group``, ``style`` -- the :class:`RealForm` of the query, or its name, and its style

        EXAMPLES:

        The trivial representation of `\mathrm{SL}(2,\mathbb{R})`::

            sage: from sage_upq import VirtualRepresentation
            sage: text = '''sage_upq: begin A1/1/ ;
            ....: sage_upq: term 1 at [0] ;
            ....: sage_upq: term -1 at [2] ;
            ....: sage_upq: term -1 at [-2] ;
            ....: sage_upq: end 3 ;'''
            sage: VirtualRepresentation.from_atlas(text, 'SL(2,R)').multiplicities([0, 2, 10^9])
            [1, 0, 0]
        """
        group = read_group(group, style)
        check_linear(group, "representations from Atlas")
        terms = [
            (times, trusted(TemperedRepresentation, group, mu)) for times, mu in read_answer(text, group.coordinates())
        ]
        return VirtualRepresentation(terms, group)

    def terms(self) -> dict[Representation, SageInteger]:
        r"""
        Return the representations that were added up, each with its coefficient. See also :meth:`tempered_terms`.

        EXAMPLES::

            sage: from sage_upq import PrincipalSeries
            sage: P = PrincipalSeries(0, 'SL(3,R)')
            sage: (3*P - P).terms()
            {Principal series of SL(3,R) with lambda = (0, 0, 0); spherical: 2}
        """
        return {term: ZZ(times) for times, term in self._terms}

    def dual(self) -> "VirtualRepresentation":
        r"""
        Return the same combination of the contragredient representations.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: (-DiscreteSeries(1, 'Sp(2,R)')).dual().multiplicity(-2)
            -1
        """
        return VirtualRepresentation([(times, term.dual()) for times, term in self._terms], self._group)


def _read_term(term: Input) -> tuple[int, Representation]:
    if not (isinstance(term, list | tuple) and len(term) == 2 and isinstance(term[1], Representation)):
        raise ValueError(f"each term must be a pair of an integer and a representation, not {brief(term)}")
    return read_integer(term[0], "a coefficient"), term[1]


def _meeting(new: RealForm, so_far: RealForm) -> RealForm:
    """Return the group of a sum. Terms that lie on different covers meet on the larger."""
    if (group := common_cover(so_far, new)) is None:
        raise ValueError(f"a representation of {new} cannot be added to one of {so_far}{why_different(new, so_far)}")
    return group


def _in_style_of(group: RealForm, term: Input) -> Representation:
    """Return the same representation in the style of ``group``. Its state starts with its own group."""
    if term.group() is group:
        return term
    own = with_form(group, term.group().coordinates().form)
    return term if term.group() is own else with_state(term, own, *term._state[1:])


def _signed(coefficient: int, times: str) -> str:
    """Write a coefficient with its sign, and then ``times``; or the sign alone for 1 and -1."""
    sign = "+ " if coefficient > 0 else "- "
    return sign if abs(coefficient) == 1 else f"{sign}{abs(coefficient)}{times}"
