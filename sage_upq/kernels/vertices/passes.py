"""Running the vertex sum: eight primes at a time, on threads, or in parts on an executor."""

from collections.abc import Callable, Iterator
from functools import lru_cache, partial
from itertools import islice, pairwise
from math import comb, prod
from random import Random
from typing import NamedTuple

import numpy
from numpy.typing import NDArray

from sage_upq.kernels.primes import primes
from sage_upq.kernels.vertices.kernel import Field, Pass, SignedPoints, Walls
from sage_upq.runtime.limits import TooLargeError, check_memory
from sage_upq.runtime.lock import unlocked
from sage_upq.runtime.progress import tracked
from sage_upq.runtime.workers import ThreadPool, Workers, gather_with_progress
from sage_upq.vectors import Vector

LANE_COUNT = 8
#: The most subsets that span a wall. Each has an entry in a table.
MAX_SUBSETS = 2 * 10**7

# Microseconds: what is too short for threads, and the most for one task.
_SHORT = 1500
_TASK = 200_000
_WORD_BYTES = 4

#: The keys of some sums, their coefficients in each lane, and whether each lane is valid.
_Result = tuple[list[int], NDArray, list[bool]]


class Job(NamedTuple):
    """The vectors, and the arguments of ``SignedPoints``. All is plain integers, so any worker may take it."""

    vectors: tuple[Vector, ...]
    signs: NDArray
    topes: NDArray
    points: NDArray
    is_volume: bool = False
    line: tuple[NDArray, NDArray, int] | None = None


def pass_time(points: int, degree: int, terms: float) -> float:
    """Estimate the microseconds of one pass on one thread, over so many subsets or torus points."""
    return 20 + min(points, 10**100) * (0.02 + min(1, terms / 20) * degree**2 / 350 + terms / 1500)


@lru_cache(maxsize=32)
def walls_of(vectors: tuple[Vector, ...]) -> Walls:
    """Return the walls, or refuse vectors that are too many or too long."""
    size = len(vectors), len(vectors[0])
    if comb(size[0], size[1] - 1) > MAX_SUBSETS:
        raise TooLargeError("the list is too large for the vertex sum, with {} vectors in rank {}".format(*size))
    try:
        walls = Walls(vectors, size[1], partial(tracked, label="walls"))
        if walls.period * walls.largest * size[1] < 2**44:
            return walls
    except OverflowError:
        pass
    raise TooLargeError("the determinants of the vectors are too large for the vertex sum")


@lru_cache(maxsize=64)
def _field(batch: tuple[int, ...], period: int, degree: int) -> Field:
    return Field(batch, period, degree)


@lru_cache(maxsize=64)
def _weights(vectors: tuple[Vector, ...], seed: int) -> list[int]:
    """Return weights whose sums in the kernel stay below 2^61. A lane where they are not generic says so."""
    random, walls = Random(seed), walls_of(vectors)
    most = 2**60 // (walls.period * walls.largest * (len(vectors[0]) + 1))
    return [random.randrange(most) for _ in vectors]


def _pass(job: Job, terms: SignedPoints, batch: tuple[int, ...], seed: int) -> Pass:
    walls = walls_of(job.vectors)
    return Pass(terms, _field(batch, walls.period, walls.degree), _weights(job.vectors, seed))


def _ranges(first: int, last: int, tasks: float) -> list[tuple[int, int]]:
    parts = min(last - first, int(tasks))
    return list(pairwise(first + (last - first) * j // parts for j in range(parts + 1)))


def _part(job: Job, batch: tuple[int, ...], seed: int, first: int, last: int) -> list[_Result]:
    """Take a range in several calls, so that a thread can be stopped between them."""
    run = _pass(job, SignedPoints(walls_of(job.vectors), *job[1:]), batch, seed).run
    return [run(*ends) for ends in tracked(_ranges(first, last, 32), "vertices")]


def residues(job: Job, bound: int, workers: Workers) -> Iterator[tuple[list[int], dict[int, NDArray]]]:
    """Yield primes, and for each key its coefficients by prime, until they determine an integer up to ``bound``."""
    walls, threads = walls_of(job.vectors), workers.thread_count()
    rank = len(job.vectors[0])
    time = pass_time(max(walls.subsets, walls.torus_points), walls.degree, len(job.signs)) * (4 if job.line else 1)
    # A torus point has a word for each coordinate, and a polynomial with a word for each prime. Its lists may double.
    torus_bytes = 2 * walls.largest_torus * _WORD_BYTES * (rank + (walls.degree + 4) * LANE_COUNT)
    check_memory(len(walls.normals) * len(job.signs) // 8 + threads * torus_bytes, "the vertex sum")
    terms = None if workers.executor else SignedPoints(walls, *job[1:])
    source, product, seed = primes(walls.period), 1, 0
    while product <= 2 * bound:
        batch, seed = tuple(islice(source, LANE_COUNT)), seed + 1
        if terms is None:
            assert workers.executor
            parts: list[Callable[[], list[_Result]]] = [
                partial(_part, job, batch, seed, *ends) for ends in _ranges(0, walls.subsets, min(64, 4 + time / _TASK))
            ]
            results = [result for part in gather_with_progress(workers.executor, parts, "vertices") for result in part]
        elif time < _SHORT:
            results = [_pass(job, terms, batch, seed).run(0, walls.subsets)]
        else:
            run = _pass(job, terms, batch, seed).run
            tasks: list[Callable[[], _Result]] = [
                partial(run, *ends) for ends in _ranges(0, walls.subsets, min(4 * threads + time / _TASK, 10**4))
            ]
            with unlocked(), ThreadPool(threads) as pool:
                try:
                    results = gather_with_progress(pool, tasks, "vertices")
                except BaseException:
                    terms.stop()
                    raise
        sums: dict[int, NDArray] = {}
        for keys, coefficients, _ in results:
            for key, rows in zip(keys, coefficients.astype(numpy.int64)):
                sums[key] = sums[key] + rows if key in sums else rows
        lanes = [lane for lane, valid in enumerate(zip(*(result[2] for result in results))) if all(valid)]
        good = [batch[lane] for lane in lanes]
        product *= prod(good)
        yield good, {key: rows[:, lanes] for key, rows in sums.items()}
