"""Counting with LattE: a check that shares nothing with the residues, and a choice for long lists."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import islice
from math import comb, inf
from pathlib import Path
from tempfile import TemporaryDirectory
from time import monotonic
from typing import IO

from sage.features import FeatureNotPresentError
from sage.features.latte import Latte_count
from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from sage_upq.algorithms import set_up
from sage_upq.algorithms.algorithm import Algorithm, never
from sage_upq.algorithms.floors import fits_below
from sage_upq.blattner.frames import Frame
from sage_upq.blattner.sums import BlattnerSum
from sage_upq.blattner.terms import MAX_TERMS, Stretch, Valid, listed_terms, valid_elements
from sage_upq.residues import farkas
from sage_upq.residues.lattice import hermite_form
from sage_upq.runtime.attempt import Attempt, Declined
from sage_upq.runtime.limits import TooLargeError
from sage_upq.runtime.lock import locked, unlocked
from sage_upq.runtime.programs import exit_status
from sage_upq.runtime.progress import Progress, tracked
from sage_upq.runtime.workers import gather_with_progress
from sage_upq.vectors import Offset, Vector, dot

#: Unasked, LattE is not given a polytope with more subsets of facets than this that might meet in a vertex.
MAX_SUBSETS = 10**9
#: For roots it beats the kernels only at a point on a small face of the cone, so there the limits are lower: on those
#: subsets; on the terms; and on the vectors that fit, since a face among more is seldom small.
MAX_SUBSETS_OF_ROOTS = 10**7
MAX_TERMS_OF_ROOTS = 100
MAX_FITTING_ROOTS = 120

#: The seconds to start LattE on a polytope.
_START_TIME = 0.02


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


def _polytope(vectors: Sequence[Vector], h: Vector) -> list[list[int]] | int:
    """
    Return inequalities for the partitions of ``h``, or their number if that is plain.

    LattE fails on empty polytopes and is unreliable on flat ones. So keep only the vectors of the face of
    the cone that holds h, and make a full-dimensional polytope in coordinates on the integer solutions.
    """
    if not any(h) or not (face := farkas.face(vectors, h)):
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


def _count(rows: list[list[int]]) -> int:
    """Run LattE. It goes on while other algorithms have their turns, and ends when this call is given up."""
    program = _program()
    lines = [f"{len(rows)} {len(rows[0])}", *(" ".join(map(str, row)) for row in rows), ""]
    try:
        with TemporaryDirectory() as name, unlocked():
            folder = Path(name)
            log, answer = folder / "log", folder / "numOfLatticePoints"
            (folder / "polytope").write_text("\n".join(lines))
            with log.open("w") as errors:
                status = _run([program, "polytope"], folder, errors)
            if status or not answer.exists():
                last_line = log.read_text(errors="replace").strip().rpartition("\n")[2]
                raise LatteError(f"LattE failed with exit status {status}: {last_line}")
            return int(answer.read_text())
    except OSError as error:
        raise LatteError(f"LattE could not be run: {error}") from None


def _run(command: list[str], folder: Path, errors: IO[str]) -> int:
    """Return the exit status of LattE, and count the seconds on a progress bar."""
    with Progress("LattE, seconds") as progress:
        start = monotonic()
        return exit_status(command, folder, errors, lambda: progress.advance(int(monotonic() - start) - progress.done))


def _is_of_roots(frame: Frame) -> bool:
    return bool(frame.mirrors or frame.network)


def _usable(frame: Frame, offset: Offset) -> list[Vector]:
    """Return the vectors; of roots, only those that fit below the offset."""
    if not _is_of_roots(frame) or not frame.vectors:
        return list(frame.vectors)
    fits = fits_below(frame.height_rows, frame.heights(offset))
    return [vector for vector, times in zip(frame.vectors, fits) if times > 0]


def _signed_count(frame: Frame, terms: list[Valid], attempt: Attempt, most_subsets: float) -> int:
    plain, signs = 0, []
    tasks: list[Callable[[], int]] = []
    for term in tracked(terms, "polytopes"):
        polytope = _polytope(_usable(frame, term.offset), term.offset)
        if isinstance(polytope, int):
            plain += term.sign * polytope
            continue
        facets, dimension = len(polytope), len(polytope[0]) - 1
        if comb(facets, dimension) > most_subsets:
            raise TooLargeError("the polytope is too large for LattE to be tried unasked; algorithm='latte' tries it")
        signs.append(term.sign)
        tasks.append(partial(_count, polytope))
    if executor := attempt.workers.executor:
        return plain + dot(signs, gather_with_progress(executor, tasks, "terms"))
    return plain + dot(signs, [task() for task in tracked(tasks, "terms")])


def _value(total: BlattnerSum, offset: Offset, attempt: Attempt) -> int:
    return _signed_count(total.frame, listed_terms(total, Stretch(offset), MAX_TERMS), attempt, inf)


def _unasked(total: BlattnerSum, offset: Offset, attempt: Attempt) -> int:
    frame, is_of_roots = total.frame, _is_of_roots(total.frame)
    if is_of_roots and len(_usable(frame, offset)) > MAX_FITTING_ROOTS:
        raise Declined
    terms = list(islice(valid_elements(total, Stretch(offset)), MAX_TERMS_OF_ROOTS + 1))  # without mirrors there is one
    if len(terms) > MAX_TERMS_OF_ROOTS:
        raise Declined
    attempt.expect(len(terms) * _START_TIME)
    try:
        return _signed_count(frame, terms, attempt, MAX_SUBSETS_OF_ROOTS if is_of_roots else MAX_SUBSETS)
    except LatteError as error:  # another algorithm may still do it
        raise TooLargeError(str(error)) from None


ALGORITHM = Algorithm(
    name="latte", title="LattE", set_up=set_up.LATTE, value=_value, applies=_is_installed, by_default=never
)
#: Unasked, LattE may be missing or fail without harm, and it leaves large polytopes alone.
UNASKED = Algorithm(
    name="",
    title="LattE",
    set_up=set_up.LATTE_UNASKED,
    value=_unasked,
    applies=lambda total: bool(Latte_count().is_present()),
    counts_work=False,
)
