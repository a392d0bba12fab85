"""
The Hilbert series of a Wallach module of a classical group, as a determinant.

By the first fundamental theorem, the functions on the matrices of rank at most k are the invariants of a compact group:

- those of U(k) on m vectors and n covectors, for U(m,n);
- those of O(k) on n vectors, for Sp(2n,R);
- those of Sp(k) on n vectors, for SO*(2n).

An invariant of level 1 is quadratic, so let s^2 = q. By Molien, the series is the mean over that group of one over the
determinant of 1 - s g. By Weyl's integration formula, that mean is a Toeplitz determinant, or one with a Hankel part.
Its entries are the coefficients g_j of z^j in 1 / ((1 - s z)^m (1 - s / z)^n).
"""

from collections.abc import Callable
from functools import cache
from math import comb

from sage.arith.misc import binomial
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from sage_upq.aliases import SagePolynomial
from sage_upq.pieces.hilbert_series import POLE, Q_RING
from sage_upq.runtime.checkpoints import checkpoint
from sage_upq.runtime.progress import tracked

_IN_S = PolynomialRing(ZZ, "s")

#: A numerator, and the power of 1 - q that it is over.
OverPole = tuple[SagePolynomial, int]


def _coefficients(m: int, n: int) -> Callable[[int], SagePolynomial]:
    """Return what gives g_j times (1 - q)^(m + n - 1). By Euler's transformation that is a polynomial."""

    @cache
    def g(j: int) -> SagePolynomial:
        own, other, j = (m, n, j) if j >= 0 else (n, m, -j)
        return _IN_S({j + 2 * i: comb(own + j - 1, j + i) * binomial(other - j - 1, i) for i in range(own)})

    return g


def _determinant(size: int, entry: Callable[[int, int], SagePolynomial]) -> SagePolynomial:
    """Apply Bareiss's elimination, with indices from 1. At s = 0 the matrix is diagonal, so no pivot is zero."""
    rows = [[entry(i, j) for j in range(1, size + 1)] for i in range(1, size + 1)]
    last_pivot = _IN_S.one()
    for _ in tracked(range(size), "rows"):
        (pivot, *first), *others = rows
        rows = []
        for leading, *row in others:
            checkpoint()
            rows.append([(pivot * x - leading * y) // last_pivot for x, y in zip(row, first)])
        last_pivot = pivot
    return last_pivot


def _even_part(polynomial: SagePolynomial) -> SagePolynomial:
    return Q_RING(polynomial.list()[::2])


def unitary(m: int, n: int, k: int) -> OverPole:
    """Return the series of the m by n matrices of rank at most k."""
    g = _coefficients(m, n)
    return _even_part(_determinant(k, lambda i, j: g(i - j))), k * (m + n - 1)


def symplectic(n: int, k: int) -> OverPole:
    """Return that of the alternating n by n matrices of rank at most 2k."""
    g = _coefficients(n, n)
    return _even_part(_determinant(k, lambda i, j: g(i - j) - g(i + j))), k * (2 * n - 1)


def orthogonal(n: int, k: int) -> OverPole:
    """Return that of the symmetric n by n matrices of rank at most k: the mean over the two components of O(k)."""
    g, pairs = _coefficients(n, n), k // 2
    # The eigenvalue 1 gives 1 / (1 - s)^n, which is (1 + s)^n over (1 - q)^n.
    if k % 2:  # a rotation has the eigenvalue 1, and the other component only changes the sign of s
        rotations = (1 + _IN_S.gen()) ** n * _determinant(pairs, lambda i, j: g(i - j) - g(i + j - 1))
        return _even_part(rotations), pairs * (2 * n - 1) + n
    # The first row of the rotations is doubled. A reflection has the eigenvalues 1 and -1, and then those of Sp.
    rotations = _even_part(_determinant(pairs, lambda i, j: g(i - j) + g(i + j - 2))) // 2
    # Those two give (1 - q)^n, and one pair fewer lacks (1 - q)^(2n - 1). The difference puts both over one pole.
    reflections = symplectic(n, pairs - 1)[0] * POLE ** (n - 1)
    return (rotations + reflections) // 2, pairs * (2 * n - 1)
