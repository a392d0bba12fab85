"""What a vertex sum will cost. The constants were fitted on one thread, to seeded K-types of ranks 4 to 7."""

from math import comb

from sage_upq.kernels.primes import BITS_PER_PASS
from sage_upq.kernels.vertices.kernel import Walls

#: The seconds to tell whether a subset is a basis,
_SUBSET_TIME = 2e-8
#: for one product in the series of a torus point, which has degree^2 of them,
_PRODUCT_TIME = 3e-9
#: and for a term at a torus point, on average over the bases whose cone holds it and those whose cone does not.
_TERM_TIME = 7e-10
#: With this many terms, most bases have one in their cone, and so need their series.
_TERMS_TO_COVER = 20

#: The least seconds, in the search for the walls, for each of the rank^2 minors of a subset.
_MINOR_TIME = 1e-9
#: The seconds to start a pass; and in the tables of its primes, for one phase and for one product of its series.
_PASS_TIME = 2e-5
_PHASE_TIME = 5e-7
_TABLE_TIME = 2e-8
#: A line costs about this many times a point.
_LINE_COST = 4
#: On the line of the degrees most terms cross most walls, which costs this many times more again.
_DEGREES_COST = 3

#: On the line of the degrees, the seconds of a call; for a wall and a term; for a change, and each class of its period;
#: for a value, and each of its products. Fitted to 40 K-types of ranks 2 to 6, with up to 150,000 degrees.
_CALL_TIME = 5e-4
_CROSSING_TIME = 5e-8
_CHANGE_TIME = 3e-4
_STEP_TIME = 2e-6
_VALUE_TIME = 2e-6
_HORNER_TIME = 3e-8

#: A pass that is shorter than this many seconds is not worth threads.
SHORT_PASS = 0.0015
#: Before the walls are known, a floor is this part of what the terms would cost if every subset were a basis.
_FLOOR_SHARE = 0.1


def least_seconds(size: int, rank: int, terms: float) -> float:
    """Return a floor on the time for ``size`` vectors, before their walls are known."""
    search = comb(size, rank - 1) * rank**2 * _MINOR_TIME
    return search + comb(size, rank) * (_SUBSET_TIME + _FLOOR_SHARE * terms * _TERM_TIME)


def pass_seconds(walls: Walls, terms: int, on_a_line: bool) -> float:
    """Estimate the time of one pass on one thread."""
    series = min(1, terms / _TERMS_TO_COVER) * walls.degree**2 * _PRODUCT_TIME
    time = _PASS_TIME + walls.subsets * _SUBSET_TIME + walls.torus_points * (series + terms * _TERM_TIME)
    return _LINE_COST * time if on_a_line else time


def _passes(walls: Walls, height: int) -> int:
    """A count is about height^degree."""
    return 1 + walls.degree * height.bit_length() // BITS_PER_PASS


def seconds(walls: Walls, terms: int, height: int, threads: int, on_a_line: bool) -> float:
    """Estimate the time of the whole sum, for points up to a height."""
    one_pass = pass_seconds(walls, terms, on_a_line)
    tables = walls.period * (_PHASE_TIME + walls.degree**2 * _TABLE_TIME)
    return _passes(walls, height) * (tables + (one_pass if one_pass < SHORT_PASS else one_pass / threads))


def seconds_by_degree(walls: Walls, terms: int, height: int, degrees: int, threads: int) -> tuple[float, float]:
    """Estimate the time of so many values on a line where all terms move together: as a line, and point by point."""
    crossings = len(walls.normals) * terms
    changes = min(crossings, degrees) * (_CHANGE_TIME + walls.period * _STEP_TIME)
    values = degrees * (_VALUE_TIME + walls.period * walls.degree * _HORNER_TIME)
    around_kernel = _CALL_TIME + crossings * _CROSSING_TIME + _passes(walls, height) * (changes + values)
    as_a_line = around_kernel + _DEGREES_COST * seconds(walls, terms, height, threads, on_a_line=True)
    return as_a_line, degrees * (_CALL_TIME + seconds(walls, terms, height, threads, on_a_line=False))
