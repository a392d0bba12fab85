"""The public class for integer combinations of representations."""

from collections import Counter

from sage.misc.latex import latex
from sage.rings.integer_ring import ZZ

from sage_upq.aliases import Input, SageInteger
from sage_upq.caching import cached_property
from sage_upq.formulas.signed_list import SignedList
from sage_upq.groups.atlas.answers import read_answer
from sage_upq.groups.k_type import KType
from sage_upq.groups.parameters import check_linear, read_group
from sage_upq.groups.real_form import RealForm, is_same_group, why_different
from sage_upq.groups.unique import trusted
from sage_upq.invariants import lowest
from sage_upq.reading.values import brief, read_integer, read_list
from sage_upq.representations.representation import Representation
from sage_upq.representations.tempered import TemperedRepresentation
from sage_upq.runtime.limits import MAX_LIST_ENTRIES
from sage_upq.runtime.lock import locked
from sage_upq.runtime.progress import tracked
from sage_upq.vectors import Doubled

#: The most terms that are printed.
_MOST_SHOWN = 12


class VirtualRepresentation(Representation):
    r"""
    An integer combination of representations of one group, as a representation of `K`.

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
        #: The coefficient and the term, by the term's identity. Its hash may need a table.
        self._by_identity: dict[int, tuple[int, Representation]] = {}
        for coefficient, representation in pairs:
            self._add(coefficient, representation)

    def _add(self, coefficient: int, representation: Representation) -> None:
        group, terms = self._own_group, self._by_identity
        if not is_same_group(representation.group(), group):
            raise ValueError(
                f"a representation of {representation.group()} cannot be added to one of {group}"
                + why_different(representation.group(), group)
            )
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
        return is_same_group(self._group, other.group()) and (self - other).is_zero()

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
        terms = [(times, trusted(TemperedRepresentation, group, mu)) for times, mu in read_answer(text, group)]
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


def _in_style_of(group: RealForm, term: Input) -> Representation:
    """Return the same representation of ``group``. Its state starts with its group, and the rest has no style."""
    if term.group() is group:
        return term
    own_class = next(cls for cls in type(term).__mro__ if cls.__module__.startswith("sage_upq."))
    return trusted(own_class, group, *term._state[1:])


def _signed(coefficient: int, times: str) -> str:
    """Write a coefficient with its sign, and then ``times``; or the sign alone for 1 and -1."""
    sign = "+ " if coefficient > 0 else "- "
    return sign if abs(coefficient) == 1 else f"{sign}{abs(coefficient)}{times}"


Representation._class_of_sums = VirtualRepresentation
