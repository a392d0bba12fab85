"""Running the vertex sum: eight primes at a time, on threads, or in parts on an executor."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from contextlib import suppress
from functools import lru_cache, partial
from itertools import compress, count, islice, pairwise
from math import comb, prod
from random import Random
from typing import NamedTuple

import numpy
from numpy.typing import NDArray

from sage_upq.kernels.primes import LANE_BYTES, LANE_COUNT, primes
from sage_upq.kernels.vertices.cost import SHORT_PASS, pass_seconds
from sage_upq.kernels.vertices.kernel import Field, Pass, SignedPoints, Walls
from sage_upq.runtime.limits import TooLargeError, check_memory
from sage_upq.runtime.lock import unlocked
from sage_upq.runtime.progress import tracked
from sage_upq.runtime.workers import ThreadPool, Workers, gather_with_progress
from sage_upq.vectors import Vector

#: The most subsets that span a wall. Each has an entry in a table.
MAX_SUBSETS = 2 * 10**7

#: The kernel takes in integers below 2^61. Weights are drawn so that its sums of them stay below half of that,
_MOST_WEIGHTED_SUM = 2**60
#: and from a range of at least this many, so that they are seldom the same.
_LEAST_WEIGHT_RANGE = 2**16

#: The seconds of one task.
_TASK = 0.2
#: A pass is cut into at least this many tasks for each thread, since their lengths differ; and into at most so many.
_TASKS_PER_THREAD = 4
_MOST_TASKS = 10**4
#: Each part on an executor places the terms again, so those are few. A part can be stopped between its ranges.
_MOST_PARTS = 64
_RANGES_IN_PART = 32


class Motion(NamedTuple):
    """The velocities of the terms; for each wall and term the index of the time of crossing; the number of times."""

    velocities: NDArray
    crossings: NDArray
    times: int


class Job(NamedTuple):
    """The vectors, and the arguments of ``SignedPoints``. All is plain integers, so any worker may take it."""

    vectors: tuple[Vector, ...]
    signs: NDArray
    topes: NDArray
    points: NDArray
    is_volume: bool = False
    motion: Motion | None = None
    shifts: Sequence[tuple[int, Vector]] = ()

    def placed(self) -> SignedPoints:
        """Find the side of each wall that each term is on."""
        return SignedPoints(
            walls_of(self.vectors), self.signs, self.topes, self.points, self.is_volume, self.motion, self.shifts
        )


class Batch(NamedTuple):
    """The primes of one pass, and the seed of its weights."""

    primes: tuple[int, ...]
    seed: int


#: The sums over a range of subsets: their keys, their coefficients in each lane, and whether each lane is valid.
_Sums = tuple[list[int], NDArray, list[bool]]


def check_subsets(size: int, rank: int) -> None:
    """Refuse a list of ``size`` vectors whose walls are too many to find."""
    if comb(size, rank - 1) > MAX_SUBSETS:
        raise TooLargeError(f"the list is too large for the vertex sum, with {size} vectors in rank {rank}")


@lru_cache(maxsize=32)
def walls_of(vectors: tuple[Vector, ...]) -> Walls:
    """Return the walls, or refuse vectors that are too many or too long."""
    rank = len(vectors[0])
    check_subsets(len(vectors), rank)
    with suppress(OverflowError):
        walls = Walls(vectors, rank, partial(tracked, label="walls"))
        if walls.period * walls.largest * rank * _LEAST_WEIGHT_RANGE < _MOST_WEIGHTED_SUM:
            return walls
    raise TooLargeError("the determinants of the vectors are too large for the vertex sum")


@lru_cache(maxsize=64)
def _field(moduli: tuple[int, ...], period: int, degree: int) -> Field:
    return Field(moduli, period, degree)


@lru_cache(maxsize=64)
def _weights(vectors: tuple[Vector, ...], seed: int) -> list[int]:
    """Return a pseudo-random weight for each vector. A lane where they are not generic says so."""
    random, walls, rank = Random(seed), walls_of(vectors), len(vectors[0])
    most = _MOST_WEIGHTED_SUM // (walls.period * walls.largest * (rank + 1))
    return [random.randrange(most) for _ in vectors]


def _pass(job: Job, terms: SignedPoints, batch: Batch) -> Pass:
    walls = walls_of(job.vectors)
    return Pass(terms, _field(batch.primes, walls.period, walls.degree), _weights(job.vectors, batch.seed))


def _ranges(first: int, end: int, most: float) -> list[tuple[int, int]]:
    """Cut the numbers from ``first`` up to ``end`` into at most so many ranges."""
    parts = min(end - first, int(most))
    return list(pairwise(first + (end - first) * j // parts for j in range(parts + 1)))


def _part(job: Job, batch: Batch, first: int, end: int) -> list[_Sums]:
    run = _pass(job, job.placed(), batch).run
    return [run(*ends) for ends in tracked(_ranges(first, end, _RANGES_IN_PART), "vertices")]


def _pass_in_parts(job: Job, time: float, executor: Executor, batch: Batch) -> list[_Sums]:
    ranges = _ranges(0, walls_of(job.vectors).subsets, min(_TASKS_PER_THREAD + time / _TASK, _MOST_PARTS))
    parts: list[Callable[[], list[_Sums]]] = [partial(_part, job, batch, *ends) for ends in ranges]
    return [sums for part in gather_with_progress(executor, parts, "vertices") for sums in part]


def _pass_here(job: Job, time: float, terms: SignedPoints, threads: int, batch: Batch) -> list[_Sums]:
    run, subsets = _pass(job, terms, batch).run, walls_of(job.vectors).subsets
    if time < SHORT_PASS:
        return [run(0, subsets)]
    ranges = _ranges(0, subsets, min(_TASKS_PER_THREAD * threads + time / _TASK, _MOST_TASKS))
    tasks: list[Callable[[], _Sums]] = [partial(run, *ends) for ends in ranges]
    with unlocked(), ThreadPool(threads) as pool:
        try:
            return gather_with_progress(pool, tasks, "vertices")
        except BaseException:
            terms.stop()
            raise


def _added(results: list[_Sums], batch: Batch) -> tuple[list[int], dict[int, NDArray]]:
    """Add up the sums of all the ranges, at the primes where the weights were generic in every one."""
    totals: dict[int, NDArray] = {}
    for keys, coefficients, _ in results:
        for key, rows in zip(keys, coefficients.astype(numpy.int64)):
            totals[key] = totals[key] + rows if key in totals else rows
    by_lane = zip(*(is_valid for _, _, is_valid in results))
    lanes = list(compress(range(LANE_COUNT), map(all, by_lane)))
    return [batch.primes[lane] for lane in lanes], {key: rows.take(lanes, axis=1) for key, rows in totals.items()}


def _check_memory(job: Job, threads: int) -> None:
    walls, rank = walls_of(job.vectors), len(job.vectors[0])
    side_bits = len(walls.normals) * len(job.signs)
    # A torus point has a word for each coordinate, and a padded polynomial for each prime. Their lists may double.
    torus_words = 2 * walls.largest_torus * (rank + (walls.degree + 4) * LANE_COUNT)
    check_memory(side_bits // 8 + threads * torus_words * LANE_BYTES, "the vertex sum")


def residues(job: Job, bound: int, workers: Workers) -> tuple[list[int], dict[int, NDArray]]:
    """
    Return primes that determine an integer up to ``bound``, and each key's coefficients, with a column for each prime.

    A coefficient is a sum of a few thousand residues at most, which is not reduced again.
    """
    walls, threads = walls_of(job.vectors), workers.thread_count()
    _check_memory(job, threads)
    time = pass_seconds(walls, len(job.signs), on_a_line=job.motion is not None)
    if workers.executor is None:
        one_pass = partial(_pass_here, job, time, job.placed(), threads)
    else:
        one_pass = partial(_pass_in_parts, job, time, workers.executor)

    source, seeds = primes(walls.period), count(1)
    moduli: list[int] = []
    columns: dict[int, list[NDArray]] = defaultdict(list)
    product = 1
    while not moduli or product <= 2 * bound:
        batch = Batch(tuple(islice(source, LANE_COUNT)), next(seeds))
        valid, sums = _added(one_pass(batch), batch)
        moduli += valid
        product *= prod(valid)
        for key, coefficients in sums.items():
            columns[key].append(coefficients)
    return moduli, {key: numpy.concatenate(parts, axis=1) for key, parts in columns.items()}
