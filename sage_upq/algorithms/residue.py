"""The paper's method: a sum over the valid elements, and for each over the nested sets adapted to it."""

from collections.abc import Callable, Iterator
from functools import partial
from math import comb

from sage.rings.rational_field import QQ

from sage_upq.algorithms.algorithm import Algorithm
from sage_upq.aliases import SageRational
from sage_upq.blattner.sums import BlattnerSum
from sage_upq.blattner.terms import MAX_TERMS, Stretch, Valid, listed_terms, sum_of_terms
from sage_upq.pieces.lines import Summand, on_lattice
from sage_upq.residues.lattice import cleared
from sage_upq.residues.sums import most_terms
from sage_upq.residues.system import VectorSystem
from sage_upq.runtime.budget import Budget
from sage_upq.runtime.progress import tracked
from sage_upq.vectors import Offset, Vector


def terms(total: BlattnerSum, stretch: Stretch) -> list[Valid]:
    """List the valid elements, unless they are too many for residues."""
    return listed_terms(total, stretch, min(MAX_TERMS, most_terms(len(total.frame.vectors), total.frame.rank)))


def _cost(total: BlattnerSum, offset: Offset) -> float:
    """The power of the largest entry by the rank is about the number of torus points of a basis."""
    frame = total.frame
    if frame.network:
        return 10**15  # the sweep is never slower
    torus_points = 1 if frame.mirrors else max((abs(x) for v in frame.vectors for x in v), default=1) ** frame.rank
    return (100 + 10 * torus_points) * comb(len(frame.vectors), frame.rank)


def _by_formulas(system: VectorSystem, h: Vector) -> int:
    return system.residues.count(system.lattice.coordinates(h))


def _on_towers(system: VectorSystem, h: Vector) -> int:
    return system.residues.count_on_towers(system.lattice.coordinates(h))


def _value(count: Callable[[VectorSystem, Vector], int], total: BlattnerSum, offset: Offset, budget: Budget) -> int:
    return sum_of_terms(count, total.frame, terms(total, Stretch(offset)), budget.workers)


def _summands(total: BlattnerSum, stretch: Stretch, budget: Budget) -> Iterator[Summand]:
    frame = total.frame
    for term in tracked(terms(total, stretch), "terms"):
        start, velocity = (frame.system.lattice.split(frame.embedded(x)) for x in (term.offset, term.velocity))
        along = partial(frame.system.residues.along, sign=stretch.sign * term.sign)
        yield from on_lattice(start, velocity, term.span, along)


def _density(total: BlattnerSum, offset: Offset, at: tuple[BlattnerSum, Offset] | None, budget: Budget) -> SageRational:
    other, point = at or (total, offset)
    frame, result = total.frame, QQ.zero()
    for term in terms(total, Stretch(offset)):
        tope, image = (
            frame.system.lattice.split(frame.embedded(x)) for x in (term.offset, other.moved(point, term.word))
        )
        if not any(tope.residual):
            result += term.sign * frame.system.residues.volume(cleared(tope.coordinates)[0], image.coordinates)
    return result


ALGORITHM = Algorithm("residue", _cost, partial(_value, _by_formulas), _summands, _density, least=lambda total: 2000)
ON_TOWERS = Algorithm("laurent", _cost, partial(_value, _on_towers), by_default=False)
