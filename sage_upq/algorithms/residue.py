"""The paper's method: a sum over the valid elements, and for each over the nested sets adapted to it."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from math import comb

from sage.rings.rational_field import QQ

from sage_upq.algorithms import set_up
from sage_upq.algorithms.algorithm import Algorithm, never
from sage_upq.aliases import SageRational
from sage_upq.blattner.sums import BlattnerSum
from sage_upq.blattner.terms import MAX_TERMS, Stretch, Valid, listed_terms, sum_of_terms
from sage_upq.pieces.lines import Summand, on_lattice
from sage_upq.residues.lattice import cleared
from sage_upq.residues.sums import most_terms
from sage_upq.residues.system import VectorSystem
from sage_upq.residues.torus import MAX_TORUS_POINTS
from sage_upq.runtime.attempt import Attempt
from sage_upq.runtime.progress import tracked
from sage_upq.vectors import Offset, Vector

#: The least seconds, as measured in ranks 4 to 7, for each subset of the vectors that might be a basis; and for a term.
_SUBSET_TIME = 2e-6
_TERM_TIME = 1e-4
#: The least seconds for a torus point of a basis.
_TORUS_POINT_TIME = 1e-5
#: A further term finds most of its formulas made, and takes at least this part of the time of the first.
_REUSED_SHARE = 0.02


def terms(total: BlattnerSum, stretch: Stretch) -> list[Valid]:
    """List the valid elements, unless they are too many for residues."""
    return listed_terms(total, stretch, min(MAX_TERMS, most_terms(len(total.frame.vectors), total.frame.rank)))


def _expected_terms(total: BlattnerSum, stretch: Stretch, attempt: Attempt) -> list[Valid]:
    """List the terms, with a floor before and after."""
    frame = total.frame
    most_terms(len(frame.vectors), frame.rank)  # this refuses a list that is too large even for one term
    for_bases = comb(len(frame.vectors), frame.rank) * _SUBSET_TIME
    if not frame.mirrors and not frame.network:  # some basis has about as many torus points as the largest coordinate
        coordinates = (x for vector in frame.vectors for x in frame.system.lattice.coordinates(vector))
        for_bases += min(max(map(abs, coordinates), default=0), MAX_TORUS_POINTS) * _TORUS_POINT_TIME
    attempt.expect(for_bases)
    listed = terms(total, stretch)
    attempt.expect(for_bases + len(listed) * (_TERM_TIME + for_bases * _REUSED_SHARE))
    return listed


def _by_formulas(system: VectorSystem, h: Vector) -> int:
    return system.residues.count(system.lattice.coordinates(h))


def _on_towers(system: VectorSystem, h: Vector) -> int:
    return system.residues.count_on_towers(system.lattice.coordinates(h))


def _value(count: Callable[[VectorSystem, Vector], int], total: BlattnerSum, offset: Offset, attempt: Attempt) -> int:
    return sum_of_terms(count, total.frame, _expected_terms(total, Stretch(offset), attempt), attempt.workers)


def _summands(total: BlattnerSum, stretch: Stretch, attempt: Attempt) -> Iterator[Summand]:
    frame = total.frame
    for term in tracked(_expected_terms(total, stretch, attempt), "terms"):
        start, velocity = (frame.system.lattice.split(frame.embedded(x)) for x in (term.offset, term.velocity))
        along = partial(frame.system.residues.along, sign=stretch.sign * term.sign)
        yield from on_lattice(start, velocity, term.span, along)


def _density(
    total: BlattnerSum, offset: Offset, at: tuple[BlattnerSum, Offset] | None, attempt: Attempt
) -> SageRational:
    other, point = at or (total, offset)
    frame, result = total.frame, QQ.zero()
    for term in _expected_terms(total, Stretch(offset), attempt):
        tope, image = (
            frame.system.lattice.split(frame.embedded(x)) for x in (term.offset, other.moved(point, term.word))
        )
        if not any(tope.residual):
            result += term.sign * frame.system.residues.volume(cleared(tope.coordinates)[0], image.coordinates)
    return result


ALGORITHM = Algorithm(
    name="residue",
    title="the sum of residues",
    set_up=set_up.RESIDUES,
    value=partial(_value, _by_formulas),
    summands=_summands,
    density=_density,
    counts_work=False,
    warms_up=True,
    runs_if_named=True,
)
ON_TOWERS = replace(
    ALGORITHM,
    name="laurent",
    value=partial(_value, _on_towers),
    summands=None,
    density=None,
    by_default=never,
    warms_up=False,
)
