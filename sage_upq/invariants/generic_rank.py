"""
Proving that A has the greatest rank among the integer matrices A + sum t_j S_j.

Wong's sequence finds the least space W that holds U S_j for each j, where U is the preimage of W under A. If W lies in
the image of A, then every matrix of the family maps U into W. So none has a smaller kernel than A, whose rank is the
answer. That test nearly always passes if A has the greatest rank.

Where it fails, it may pass with one t_j held fixed. It is then run at more values of that t_j than its degree in any
minor, which is at most the rank of S_j.
"""

from collections.abc import Sequence
from itertools import islice

import numpy
from numpy.typing import NDArray
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.rational_field import QQ

from sage_upq.aliases import SageMatrix, SageRing
from sage_upq.runtime.checkpoints import checkpoint
from sage_upq.runtime.progress import tracked

#: Work modulo this prime gives lower bounds, and guides choices. Sage's matrices are fastest below 2^23.
#: The field is made on import, since that calls PARI, which crashes outside the main thread.
_FINITE_FIELD = GF(8388593)


def _over(field: SageRing, rows: NDArray) -> SageMatrix:
    return matrix(field, *rows.shape, rows.ravel().tolist())


def independent_columns(rows: NDArray) -> tuple[int, ...]:
    """Return some independent columns, from the left. They are a basis, unless one prime divides a minor."""
    return tuple(_over(_FINITE_FIELD, rows).pivots())


def least_rank(rows: NDArray) -> int:
    """Return a lower bound on the rank, which is nearly always the rank."""
    return len(independent_columns(rows))


def _echelon(rows: SageMatrix) -> SageMatrix:
    """Return the nonzero rows of the reduced echelon form."""
    form = rows.echelon_form(algorithm="flint") if rows.base_ring() is QQ else rows.echelon_form()
    return form[: len(form.pivots())]


def _wong(field: SageRing, start: NDArray, steps: Sequence[NDArray]) -> int | None:
    """Return the rank of ``start`` if the test passes. The matrices act on rows."""
    height, width = start.shape
    if not steps:
        return int(_echelon(_over(field, start)).nrows())
    # The first rows of this are a basis of the image, beside preimages. The others are zero, beside the kernel.
    solved = _echelon(_over(field, numpy.hstack([start, numpy.eye(height, dtype=numpy.int64)])))
    pivots = [j for j in solved.pivots() if j < width]
    rank = len(pivots)
    image, preimages, latest = solved[:rank, :width], solved[:rank, width:], solved[rank:, width:]
    maps, reached = [_over(field, step) for step in steps], matrix(field, 0, width)
    while True:
        checkpoint()
        larger = reached
        for own in maps:
            larger = larger.stack(latest * own)
        larger = _echelon(larger)
        if larger.nrows() == reached.nrows():
            return rank
        reached, coefficients = larger, larger.matrix_from_columns(pivots)
        if coefficients * image != reached:
            return None
        latest = coefficients * preimages


def proved_rank(start: NDArray, steps: Sequence[NDArray]) -> int | None:
    """Return the greatest rank of ``start`` plus a combination of the ``steps``, or None if no proof is found."""
    if least_rank(start) == min(start.shape):
        return min(start.shape)
    if _wong(_FINITE_FIELD, start, steps) is not None:  # this is quick, and shows whether the exact test is worth a try
        return _wong(QQ, start, steps)
    for j, step in enumerate(steps):
        others = [*steps[:j], *steps[j + 1 :]]
        if _wong(_FINITE_FIELD, start, others) is not None:
            needed = _echelon(_over(QQ, step)).nrows() + 1
            ranks = (_wong(QQ, start + value * step, others) for value in tracked(range(2 * needed), "ranks"))
            found = list(islice((rank for rank in ranks if rank is not None), needed))
            return max(found) if len(found) == needed else None
    return None
