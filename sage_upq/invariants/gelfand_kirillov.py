"""
The Gelfand-Kirillov dimension in the good range and for limits: that of K.V, where V is the part of u in p.

It is dim V plus the rank of the map M(X): Y -> [Y, X], from k / (the part of q in k) to p / V, at a generic X in V.

Take any X, and weight vectors S_j that span V together with the brackets of X with the part of q in k. Then the points
X + sum t_j S_j meet the generic orbits of that group, so they have the generic rank, and there are few S_j. A
pseudo-random X makes them fewest, and ``generic_rank.py`` then proves that its rank is the greatest.
"""

from collections.abc import Sequence
from random import Random

import numpy
from numpy.typing import NDArray

from sage_upq.arrays import integer_array
from sage_upq.formulas.parameter import Parameter
from sage_upq.groups.roots.adjoint import adjoint_of
from sage_upq.groups.subgroups import unitary_blocks
from sage_upq.invariants.generic_rank import independent_columns, least_rank, proved_rank
from sage_upq.reading.alerts import warn
from sage_upq.runtime.limits import TooLargeError
from sage_upq.vectors import Offset, dot

MAX_ROOTS = 2000

#: The entries of X start below the first size and double, until its ranks are those of points with large entries.
#: Small ones keep the rational arithmetic quick.
_FIRST_SIZE = 8
_LARGE_SIZE = 2**22
#: So many points with large entries are drawn. Each misses the generic rank less than once in 4,000 times.
_LARGE_POINTS = 4


class _Brackets:
    """The brackets of k with the points of V, on a basis of p. The Cartan involution is a signed permutation."""

    def __init__(self, parameter: Parameter) -> None:
        datum = parameter.datum
        self._adjoint = adjoint = adjoint_of(datum.whole)
        self._labels = integer_array(datum.whole.cartan) @ integer_array(adjoint.roots).T
        moved = [tuple(root[node] for node in datum.involution) for root in adjoint.roots]
        self._images = integer_array([*map(adjoint.index.get, moved), *(len(moved) + i for i in datum.involution)])
        self._signs = integer_array(_signs(parameter, adjoint.roots))

        outside_levi = [k not in parameter.levi for k in range(datum.rank)]
        grades = [dot(datum.restricted(root), outside_levi) for root in adjoint.roots] + [0] * datum.whole.rank
        first_of_pair = [i for i, image in enumerate(self._images.tolist()) if i <= image]
        of_k = [i for i in first_of_pair if i < len(moved) and (self._images[i] != i or self._signs[i] == 1)]
        of_p = [i for i in first_of_pair if self._images[i] != i or self._signs[i] == -1]
        #: The basis of V, by height.
        self.basis = [i for i in of_p if grades[i] > 0]
        self._outside_v = [i for i in of_p if grades[i] <= 0]
        self._in_q, self._outside_q = ([i for i in of_k if (grades[i] >= 0) == side] for side in (True, False))

    def _in_p(self, rows: NDArray) -> NDArray:
        """Return twice the part in p of each row."""
        return rows - rows[..., self._images] * self._signs

    def _with_roots(self, coefficients: dict[int, int]) -> tuple[NDArray, NDArray]:
        """Return a point X of V, and its bracket with each root vector. The part in p is that with the part in k."""
        point = self._in_p(integer_array([coefficients.get(i, 0) for i in range(self._adjoint.dimension)]))
        return point, (self._adjoint.stacked @ point).reshape(-1, len(point))

    def within_v(self, coefficients: dict[int, int]) -> NDArray:
        """Return the brackets of a point with the part of q in k, on the basis of V."""
        point, brackets = self._with_roots(coefficients)
        with_torus = numpy.zeros((len(self._labels), len(point)), dtype=numpy.int64)
        with_torus[:, : self._labels.shape[1]] = self._labels * point[: self._labels.shape[1]]
        return self._in_p(numpy.vstack([brackets[self._in_q], with_torus]))[:, self.basis]

    def out_of_v(self, coefficients: dict[int, int]) -> NDArray:
        """Return the matrix of M at a point, with a row for each Y."""
        return self._in_p(self._with_roots(coefficients)[1][self._outside_q])[:, self._outside_v]


def _signs(parameter: Parameter, roots: list[Offset]) -> list[int]:
    """
    Return the sign with which the Cartan involution takes each vector of the canonical basis to its image.

    The diagram's involution permutes the basis, except in SL(2m+1,R), where it negates the highest root vector and so
    all. The noncompact nodes give the rest.
    """
    datum, odd = parameter.datum, parameter.system.odd
    negated_nodes = {k for half in datum.halves for k, x in enumerate(half) if x}
    keys = [*map(datum.restricted, roots)]
    own = [(-1) ** (dot(key, odd) % 2) * (-1 if any(key[k] for k in negated_nodes) else 1) for key in keys]
    return own + [-1 if datum.orbit_of[node] in negated_nodes else 1 for node in range(datum.whole.rank)]


def by_ranks(parameter: Parameter) -> int:
    """Return the dimension of K.V in any group. If it cannot be proved, say so."""
    if 2 * len(parameter.datum.whole.table) > MAX_ROOTS:
        raise TooLargeError(f"this group is too large for that dimension: the limit is {MAX_ROOTS:,} roots")
    brackets, random = _Brackets(parameter), Random(0)

    def drawn(size: int) -> dict[int, int]:
        return {i: random.randint(1, size) for i in brackets.basis}

    def ranks(point: dict[int, int]) -> tuple[int, int]:
        return least_rank(brackets.out_of_v(point)), least_rank(brackets.within_v(point))

    expected, size = max(ranks(drawn(_LARGE_SIZE)) for _ in range(_LARGE_POINTS)), _FIRST_SIZE
    while ranks(point := drawn(size)) < expected:
        size = min(2 * size, _LARGE_SIZE)
    spanned = set(independent_columns(brackets.within_v(point)))  # this leaves the highest weights for the S_j
    directions = [brackets.out_of_v({i: 1}) for j, i in enumerate(brackets.basis) if j not in spanned]
    rank = proved_rank(brackets.out_of_v(point), directions)
    if rank is None:
        rank = ranks(point)[0]
        warn(
            f"this Gelfand-Kirillov dimension is proved to be at least {len(brackets.basis) + rank}; "
            "random points all give that value, but no proof was found that it is not larger"
        )
    return len(brackets.basis) + rank


def by_jordan_type(pattern: str, levi: Sequence[int]) -> int:
    """
    Return the dimension of K.V in U(p,q) or SU(p,q): half that of the complex orbit of a generic X.

    X takes each block of the Levi factor to the vectors of the other letter in the blocks above it. Its Jordan chains
    are as long as they can be, so each vector of a block lengthens the longest chain that ends in the other letter.
    """
    ending_in: dict[str, list[int]] = {"a": [], "b": []}
    for block in unitary_blocks(pattern, levi):
        a, b = (sorted(ending_in[letter], reverse=True) for letter in "ab")
        p, q = block.count("a"), block.count("b")
        ending_in["a"] = a[q:] + [length + 1 for length in (b + [0] * p)[:p]]
        ending_in["b"] = b[p:] + [length + 1 for length in (a + [0] * q)[:q]]
    chains = ending_in["a"] + ending_in["b"]
    columns = (sum(length > i for length in chains) for i in range(max(chains)))
    return (len(pattern) ** 2 - sum(column**2 for column in columns)) // 2


def dimension(parameter: Parameter) -> int:
    """Return the dimension of K.V."""
    if not parameter.vectors:
        return 0
    pattern = parameter.system.pattern()
    return by_ranks(parameter) if pattern is None else by_jordan_type(pattern, parameter.levi)
