"""Counting with LattE: a check that shares nothing with the residues, and a choice for long lists."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from math import comb, inf
from pathlib import Path
from subprocess import Popen, TimeoutExpired
from tempfile import TemporaryDirectory
from time import monotonic

import ppl
from sage.features import FeatureNotPresentError
from sage.features.latte import Latte_count
from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from sage_upq.algorithms.algorithm import Algorithm
from sage_upq.blattner.sums import BlattnerSum
from sage_upq.blattner.terms import MAX_TERMS, Stretch, listed_terms
from sage_upq.residues.lattice import hermite_form
from sage_upq.runtime.budget import Budget, OverBudget
from sage_upq.runtime.limits import TooLargeError
from sage_upq.runtime.lock import locked, unlocked
from sage_upq.runtime.programs import running
from sage_upq.runtime.progress import Progress, tracked
from sage_upq.runtime.workers import gather_with_progress
from sage_upq.vectors import Offset, Vector

#: By default LattE is not given a polytope with more subsets of facets than this that might meet in a vertex.
MAX_SUBSETS = 10**9

_POLL_SECONDS = 0.01


class LatteError(RuntimeError):
    """LattE ended without an answer."""


def _require_latte() -> None:
    """Raise an error that says how to install LattE, unless it is there."""
    feature = Latte_count()
    if not feature.is_present():
        raise FeatureNotPresentError(
            feature,
            "algorithm='latte' needs LattE.",
            "Install it with `pip install passagemath-latte-4ti2`, or in SageMath with `sage -i latte_int`.",
        )


def _is_installed(total: BlattnerSum) -> bool:
    _require_latte()
    return True


def _face(vectors: Sequence[Vector], h: Vector) -> list[Vector]:
    """Return the vectors that some real solution uses. Solutions may be scaled, so each can use all those once."""
    size = len(vectors)
    used, beyond = ([ppl.Variable(start + j) for j in range(size)] for start in (0, size))
    problem = ppl.MIP_Problem(2 * size + 1)
    for x in (*used, *beyond, ppl.Variable(2 * size)):
        problem.add_constraint(x >= 0)
    for x in used:
        problem.add_constraint(x <= 1)
    for row, entry in zip(zip(*vectors), h):
        problem.add_constraint(ppl.Linear_Expression([*row, *row, -entry], 0) == 0)
    problem.set_objective_function(ppl.Linear_Expression([1] * size, 0))
    return [own for own, x in zip(vectors, problem.optimizing_point().coefficients()) if x]


def _polytope(vectors: Sequence[Vector], h: Vector) -> list[list[int]] | int:
    """
    Return inequalities for the partitions of ``h``, or their number if that is plain.

    LattE fails on empty polytopes and is unreliable on flat ones. So keep only the vectors of the face of
    the cone that holds h, and make a full-dimensional polytope in coordinates on the integer solutions.
    """
    if not any(h) or not (face := _face(vectors, h)):
        return int(not any(h))
    hermite, change = hermite_form(matrix(ZZ, face))
    rank = sum(map(bool, hermite))
    solution = hermite[:rank].solve_left(vector(QQ, h))
    if solution.denominator() != 1 or rank == len(face):
        return int(solution.denominator() == 1)
    origin, directions = solution * change[:rank], change[rank:].LLL()
    return [list(map(int, (x, *column))) for x, column in zip(origin, directions.columns()) if column]


@locked
def _program() -> str:
    """Find LattE on this machine, which on a cluster is not the one that asked the question."""
    _require_latte()
    feature = Latte_count()
    return feature.absolute_filename() if hasattr(feature, "absolute_filename") else "count"  # SageMath 9


def _count(rows: list[list[int]], seconds: float) -> int:
    """Run LattE, and end it at Ctrl-C or when its time is up."""
    program, deadline = _program(), monotonic() + seconds
    lines = [f"{len(rows)} {len(rows[0])}", *(" ".join(map(str, row)) for row in rows), ""]
    try:
        with TemporaryDirectory() as name, unlocked():
            folder = Path(name)
            log, answer = folder / "log", folder / "numOfLatticePoints"
            (folder / "polytope").write_text("\n".join(lines))
            with log.open("w") as errors, running([program, "polytope"], folder, errors) as process:
                status = _exit_status(process, deadline)
            if status or not answer.exists():
                last_line = log.read_text(errors="replace").strip().rpartition("\n")[2]
                raise LatteError(f"LattE failed with exit status {status}: {last_line}")
            return int(answer.read_text())
    except OSError as error:
        raise LatteError(f"LattE could not be run: {error}") from None


def _exit_status(process: Popen[bytes], deadline: float) -> int:
    """Wait for LattE, with a progress bar."""
    with Progress("LattE, hundredths of a second") as progress:
        while True:
            with suppress(TimeoutExpired):
                return process.wait(_POLL_SECONDS)
            progress.advance()
            if monotonic() > deadline:
                raise OverBudget


def _value(total: BlattnerSum, offset: Offset, budget: Budget, most: float = inf) -> int:
    terms = listed_terms(total, Stretch(offset), MAX_TERMS)
    found = [(term.sign, _polytope(total.frame.vectors, term.offset)) for term in tracked(terms, "polytopes")]
    signed = [(sign, rows) for sign, rows in found if not isinstance(rows, int)]
    if any(comb(len(rows), len(rows[0]) - 1) > most for _, rows in signed):
        raise TooLargeError("the polytope is too large for LattE to be tried unasked; algorithm='latte' tries it")
    tasks: list[Callable[[], int]] = [partial(_count, rows, budget.time / 10**6) for _, rows in signed]
    if executor := budget.workers.executor:
        counts = gather_with_progress(executor, tasks, "terms")
    else:
        counts = [task() for task in tracked(tasks, "terms")]
    plain = sum(sign * rows for sign, rows in found if isinstance(rows, int))
    return plain + sum(sign * count for (sign, _), count in zip(signed, counts))


def _unasked(total: BlattnerSum, offset: Offset, budget: Budget) -> int:
    try:
        return _value(total, offset, budget, MAX_SUBSETS)
    except LatteError as error:  # another algorithm may still do it
        raise TooLargeError(str(error)) from None


ALGORITHM = Algorithm("latte", lambda total, offset: 0, _value, applies=_is_installed, by_default=False)
#: For a list of vectors, LattE gets as long as the best other way would take, if that is not short.
FOR_LISTS = Algorithm(
    "",
    lambda total, offset: 150_000,
    _unasked,
    applies=lambda total: not total.base and not total.frame.network and bool(Latte_count().is_present()),
    least=lambda total: 150_000,
    timed=True,
)
