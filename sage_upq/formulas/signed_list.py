"""A representation of K as a signed list of Blattner sums. A discrete series is a list of one."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from sage_upq.blattner.sums import BlattnerSum, Part, whole
from sage_upq.blattner.symmetry import symmetry
from sage_upq.caching import cached_property
from sage_upq.formulas.parameter import Parameter
from sage_upq.groups.real_form import RealForm
from sage_upq.groups.roots.positive_system import PositiveSystem
from sage_upq.runtime.progress import tracked
from sage_upq.vectors import Doubled, Offset, denominator_of, folded, plus

MAX_SUMS = 10**5

#: Sums are counted together if their origins differ by at most this in each coordinate. Further apart they would share
#: little, and the kernels' offsets would grow for nothing.
_NEAR = 64


class Block(NamedTuple):
    """Sums with the same vectors, in one positive system, whose bases are a few simple roots above ``origin``."""

    system: PositiveSystem
    origin: Doubled
    parts: list[Part]

    def offset(self, mu: Doubled) -> Offset | None:
        """Return the offset of ``mu``, or None if it does not differ from the origin by roots."""
        return self.system.offset(plus(mu, self.origin, -1))


class SignedList:
    """Pairs of a coefficient and a parameter, all of one group. The origins in a block differ by at most ``near``."""

    def __init__(self, group: RealForm, terms: Iterable[tuple[int, Parameter]], near: float = _NEAR) -> None:
        self.group, self.terms, self._near = group, list(terms), near

    def __reduce__(self) -> tuple[object, ...]:
        return SignedList, (self.group, self.terms, self._near)

    @staticmethod
    def collected(group: RealForm, terms: Iterable[tuple[int, Parameter]]) -> "SignedList":
        """Return the list with its bases folded, and its equal sums added up. Many then vanish or cancel."""
        coefficients: Counter[tuple[object, ...]] = Counter()
        parameters: dict[tuple[object, ...], Parameter] = {}
        for coefficient, parameter in tracked(terms, "Blattner sums"):
            sign, moved = _with_folded_base(parameter)
            key = moved.system.twice_rho, moved.vectors, moved.origin, moved.module
            coefficients[key] += sign * coefficient
            parameters[key] = moved
        return SignedList(group, ((times, parameters[key]) for key, times in coefficients.items() if times))

    @cached_property
    def blocks(self) -> list[Block]:
        """The sums, with those together that can share their work."""
        if len(self.terms) == 1 and self.terms[0][0] == 1:
            parameter = self.terms[0][1]
            return [Block(parameter.system, parameter.origin, whole(parameter.total))]
        by_frame = defaultdict(list)
        for term in self.terms:
            by_frame[term[1].system.twice_rho, term[1].vectors, term[1].module is None].append(term)
        return [block for terms in by_frame.values() for block in _blocks_of(terms, self._near)]

    @cached_property
    def denominator(self) -> int:
        """That of the doubled K-types. They differ from the origins by roots."""
        return denominator_of(x for block in self.blocks for x in block.origin)

    def totals(self) -> list[BlattnerSum]:
        """Return the sums."""
        return [parameter.total for _, parameter in self.terms]


def _with_folded_base(parameter: Parameter) -> tuple[int, Parameter]:
    """
    Make the base dominant for the mirrors that permute the vectors, and return the sign of the move, or 0 on a wall.

    Such a reflection can be taken into the sum over K's Weyl group.
    """
    if parameter.module is not None:
        return 1, parameter
    mirrors = [parameter.datum.compact_simple[i] for i in symmetry(parameter.total.frame).mirrors]
    origin, sign = folded(parameter.origin, mirrors)
    if not sign or origin == parameter.origin:
        return sign, parameter
    lam = plus(parameter.lam, plus(origin, parameter.origin, -1))
    return sign, Parameter(parameter.group, lam, parameter.chamber, parameter.levi)


def _blocks_of(terms: list[tuple[int, Parameter]], width: float) -> Iterator[Block]:
    """Part some sums of one frame into blocks. The origin of each is the greatest point below all its bases."""
    while terms:
        first = terms[0][1]
        near, others = [], []
        for coefficient, parameter in terms:
            step = first.offset(parameter.origin)
            if step is not None and max(map(abs, step), default=0) <= width:
                near.append(Part(coefficient, parameter.total, step))
            else:
                others.append((coefficient, parameter))
        lowest = tuple(map(min, zip(*(part.step for part in near))))
        parts = [part._replace(step=plus(part.step, lowest, -1)) for part in near]
        yield Block(first.system, plus(first.origin, first.system.vector(lowest), 2), parts)
        terms = others
