"""The algorithms, and the questions that can be put to them. ``race.py`` has the rule that chooses among them."""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import cache, partial
from itertools import filterfalse, starmap
from math import inf
from operator import itemgetter
from typing import TypeVar

from sage_upq.algorithms import (
    differences,
    expansion,
    freudenthal,
    kostant,
    latte,
    levi,
    morris,
    parts,
    powers,
    products,
    residue,
    schmid,
    subtraction,
    sweep,
    transfer,
    vertices,
)
from sage_upq.algorithms.algorithm import Algorithm
from sage_upq.algorithms.by_degree import as_a_ray, by_degree, from_a_table, one_by_one
from sage_upq.algorithms.completion import completed
from sage_upq.algorithms.determinant import count as determinant
from sage_upq.algorithms.tensored import tensored
from sage_upq.aliases import Input, SageRational
from sage_upq.arrays import integer_array
from sage_upq.blattner.factors import Factor, factors_of
from sage_upq.blattner.sums import BlattnerSum, Part, common_sum, whole
from sage_upq.blattner.terms import Stretch
from sage_upq.counting.history import History, history_of
from sage_upq.counting.race import PATIENCE, Entrant, race
from sage_upq.kernels.expansion.terms import Cut, Terms, no_terms
from sage_upq.pieces.lines import Summand
from sage_upq.reading.values import read_choice
from sage_upq.runtime.attempt import Attempt
from sage_upq.runtime.workers import EVERY_CORE, Workers
from sage_upq.vectors import Offset, plus

T = TypeVar("T")

ALGORITHMS = (
    sweep.ALGORITHM,
    schmid.ALGORITHM,
    determinant.ALGORITHM,
    determinant.WITH_TWO_MODES,
    completed(sweep.ALGORITHM),
    completed(determinant.ALGORITHM),
    vertices.ALGORITHM,
    residue.ALGORITHM,
    residue.ON_TOWERS,
    transfer.ALGORITHM,
    schmid.TABLES,
    schmid.RAYS,
    products.ALGORITHM,
    expansion.ALGORITHM,
    freudenthal.ALGORITHM,
    kostant.BY_VERTICES,
    freudenthal.OF_A_MODULE,
    kostant.BY_EXPANSION,
    levi.ALGORITHM,
    levi.TABLES,
    powers.ALGORITHM,
    subtraction.ALGORITHM,
    differences.ALGORITHM,
    latte.ALGORITHM,
    latte.UNASKED,
    *map(tensored, (products.ALGORITHM, schmid.ALGORITHM, schmid.TABLES, schmid.RAYS, powers.ALGORITHM)),
    *map(tensored, (vertices.ALGORITHM, expansion.ALGORITHM, levi.TABLES)),
    morris.ALGORITHM,
    vertices.BY_DEGREE,
    by_degree(levi.TABLES, from_a_table),
    by_degree(residue.ALGORITHM, as_a_ray),
    *(by_degree(algorithm, one_by_one) for algorithm in (subtraction.ALGORITHM, latte.ALGORITHM)),
)

#: Past this height a direct count seldom wins a short race, so it starts as if it had already spent so many seconds.
#: Working out its floor would otherwise take longer than the whole of a far answer in a small group.
FAR_HEIGHT = 300
FAR_DELAY = 0.02

#: A table holds many answers, so it may take this many times the limits on one: some hours.
TABLE_LEEWAY = 30


def _with_name(question: str, name: str | None) -> list[Algorithm]:
    return [algorithm for algorithm in ALGORITHMS if getattr(algorithm, question) and name in (None, algorithm.name)]


def names(question: str) -> tuple[str, ...]:
    """Return what users may pass as ``algorithm=`` for a question, which is a field of ``Algorithm``."""
    return tuple(dict.fromkeys(algorithm.name for algorithm in _with_name(question, None) if algorithm.name))


@cache
def _starting_order(question: str, name: str | None, is_far: bool) -> list[tuple[float, Algorithm]]:
    """Return the algorithms, each after the seconds that it is taken to have spent at the start."""
    delay = FAR_DELAY if is_far else 0
    starts = [(own.set_up + (delay if own.is_direct else 0), own) for own in _with_name(question, name)]
    return sorted(starts, key=itemgetter(0))


def _in_the_light_of(history: History, starts: list[tuple[float, Algorithm]]) -> list[tuple[float, Algorithm]]:
    """Move up the one that warms up: to the front for a head start, or after a win so that it claims that time."""
    if history.head_start():
        sooner = 0.0
    elif history.last_win is not None:
        sooner = history.last_win / PATIENCE
    else:
        return starts
    return sorted(((min(time, sooner) if own.warms_up else time, own) for time, own in starts), key=itemgetter(0))


def _takes(algorithm: Algorithm, total: BlattnerSum) -> bool:
    return algorithm.has_two_sides == (total.module is not None) and algorithm.applies(total)


def _is_one_type(total: BlattnerSum) -> bool:
    """Such a sum needs no algorithm, so any may be named for it."""
    return not total.frame.vectors and total.module is None


def read_algorithm(name: Input, totals: Sequence[BlattnerSum], question: str = "value") -> str | None:
    """Check the ``algorithm`` argument of a public method, which must take all these sums, whatever the point."""
    if name is not None:
        named = _with_name(question, read_choice(name, "algorithm", names(question)))
        for total in filterfalse(_is_one_type, totals):
            if not any(_takes(algorithm, total) for algorithm in named):
                if total.module is not None:
                    raise ValueError(f"algorithm={name!r} cannot restrict this module; leave it out to have one chosen")
                needs = named[0].needs
                raise ValueError(f"algorithm={name!r} needs {needs}; leave it out to have one chosen")
    return name


def _answer(
    question: str,
    listed: Sequence[Part],
    name: str | None,
    workers: Workers,
    ask: Callable[[Algorithm, Attempt], T],
    is_far: bool = False,
) -> T:
    """Race the algorithms of this name that answer the question, or those that are worth trying unasked."""
    if _is_one_type(listed[0].total):
        name = None
    history = history_of(listed[0].total.frame, question)

    def applies(algorithm: Algorithm) -> bool:
        if algorithm.has_two_sides != (listed[0].total.module is not None):
            return False
        return all((name is not None or algorithm.by_default(own)) and algorithm.applies(own) for _, own, _ in listed)

    def entrant(set_up: float, algorithm: Algorithm) -> Entrant[T]:
        # A part that has begun on an executor cannot be called back, so only an algorithm that runs alone may send one.
        own_workers = workers if name is not None or algorithm.has_price else Workers(workers.threads)
        # The limits are for one machine, so they do not hold with an executor either.
        insists = name is not None or own_workers.executor is not None
        leeway = TABLE_LEEWAY if question == "table" else algorithm.leeway
        return Entrant(
            algorithm.title,
            partial(ask, algorithm),
            set_up,
            partial(applies, algorithm),
            own_workers,
            inf if insists and algorithm.runs_if_named else leeway,
            "" if question == "density" else algorithm.advice,  # no public method names an algorithm for a density
            algorithm.counts_work,
            history if algorithm.warms_up and name is None else None,
            ALGORITHMS.index(algorithm),
        )

    return race(starmap(entrant, _in_the_light_of(history, _starting_order(question, name, is_far))))


def value(total: BlattnerSum, offset: Offset, name: str | None = None, workers: Workers = EVERY_CORE) -> int:
    """Return the sum at any offset."""
    return value_of_parts(whole(total), offset, name, workers)


def value_of_parts(listed: Sequence[Part], offset: Offset, name: str | None, workers: Workers) -> int:
    """Return the same for a signed list of sums."""
    common = common_sum(listed)
    frame, sign, pairings = common.frame, 1, common.pairings(offset)
    if min(pairings, default=1) < 0:
        offset, _, sign = common.folded(offset)
        pairings = common.pairings(offset)
    is_on_a_mirror = not all(pairings)
    # With mirrors no vector has a negative coordinate, and the other images of a dominant offset are lower still.
    has_module = listed[0].total.module is not None
    if is_on_a_mirror or ((frame.mirrors or has_module) and min(offset) < 0):
        return 0
    if has_module:
        return sign * _raced_value(listed, offset, name, workers)
    if not frame.mirrors:  # then each part has one term, and the algorithms take it in the coordinates of the lattice
        listed = [part for part in listed if frame.has_in_lattice(plus(offset, part.step, -1))]
        if not listed:
            return 0
    if not frame.vectors and all(min(part.total.base, default=1) > 0 for part in listed):
        return sign * sum(part.coefficient for part in listed if part.step == tuple(offset))
    if name is None and (factors := factors_of(frame)):
        return sign * _value_of_product(listed, factors, offset, workers)
    return sign * _raced_value(listed, offset, name, workers)


def _raced_value(listed: Sequence[Part], offset: Offset, name: str | None, workers: Workers) -> int:
    def ask(algorithm: Algorithm, attempt: Attempt) -> int:
        return parts.value(algorithm, listed, offset, attempt)

    return _answer("value", listed, name, workers, ask, is_far=sum(map(abs, offset)) > FAR_HEIGHT)


def _value_of_product(listed: Sequence[Part], factors: list[Factor], offset: Offset, workers: Workers) -> int:
    """The values of the smaller factors become coefficients, so the parts of the largest still share their work."""
    *smaller, largest = factors
    value_of = cache(partial(value, name=None, workers=workers))
    coefficients: Counter[tuple[BlattnerSum, Offset]] = Counter()
    for coefficient, total, step in listed:
        for factor in smaller:
            if coefficient:
                coefficient *= value_of(factor.total(total), factor.offset(plus(offset, step, -1)))
        coefficients[largest.total(total), largest.offset(step)] += coefficient
    left = [Part(coefficient, *key) for key, coefficient in coefficients.items() if coefficient]
    return value_of_parts(left, largest.offset(offset), None, workers) if left else 0


def summands(listed: Sequence[Part], stretch: Stretch, name: str | None, workers: Workers) -> list[Summand]:
    """Return a signed list of sums on a dominant stretch of a line, which without mirrors is in the vectors' span."""

    def ask(algorithm: Algorithm, attempt: Attempt) -> list[Summand]:
        return list(parts.summands(algorithm, listed, stretch, attempt))

    return _answer("summands", listed, name, workers, ask)


def values_by_degree(total: BlattnerSum, line: Stretch, name: str | None, workers: Workers) -> list[int]:
    """Return a graded sum on the line of its degrees, where no point has a negative coordinate."""
    if len(line.times()) == 1:
        return [value(total, line.end(), name, workers)]

    def ask(algorithm: Algorithm, attempt: Attempt) -> list[int]:
        assert algorithm.by_degree is not None
        return algorithm.by_degree(total, line, attempt)

    return _answer("by_degree", whole(total), name, workers, ask, is_far=sum(line.end()) > FAR_HEIGHT)


def density(total: BlattnerSum, offset: Offset, at: tuple[BlattnerSum, Offset] | None = None) -> SageRational:
    """Return the top-degree part of the sum on the region of a dominant ``offset``, there or ``at`` another point."""

    def ask(algorithm: Algorithm, attempt: Attempt) -> SageRational:
        assert algorithm.density is not None
        return algorithm.density(total, offset, at, attempt)

    return _answer("density", whole(total), None, EVERY_CORE, ask)


def has_density(total: BlattnerSum, offset: Offset) -> bool:
    """Tell whether the density at a generic dominant ``offset`` is not zero."""

    def ask(algorithm: Algorithm, attempt: Attempt) -> bool:
        if algorithm.has_density is not None:
            return algorithm.has_density(total, offset, attempt)
        assert algorithm.density is not None
        return bool(algorithm.density(total, offset, None, attempt))

    return _answer("density", whole(total), None, EVERY_CORE, ask)


def table_of_parts(listed: Sequence[Part], cut: Cut, name: str | None) -> Terms:
    """Return the dominant offsets within a cut where a signed list of sums is not zero, with its values."""
    if not listed[0].total.frame.size:  # a torus has one offset
        total = sum(part.coefficient for part in listed)
        return Terms(integer_array([()]), integer_array([total])) if total else no_terms(0)

    def ask(algorithm: Algorithm, attempt: Attempt) -> Terms:
        return parts.table(algorithm, listed, cut, attempt)

    return _answer("table", listed, name, EVERY_CORE, ask)
