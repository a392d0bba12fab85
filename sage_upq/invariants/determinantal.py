"""
The Hilbert series of the matrices of bounded rank, which are the Wallach modules of the classical groups.

Each series is a determinant in two ways. One is small if the rank is low, and the other if it is nearly full.

**Molien's.** By the first fundamental theorem, the functions on these matrices are the invariants of a compact group:

- those of U(k) on m vectors and n covectors, for U(m,n);
- those of O(k) on n vectors, for Sp(2n,R);
- those of Sp(k) on n vectors, for SO*(2n).

An invariant of level 1 is quadratic, so let s^2 = q. By Molien, the series is the mean over that group of one over the
determinant of 1 - s g. By Weyl's integration formula, that mean is a Toeplitz determinant, or one with a Hankel part.
Its entries are the coefficients g_j of z^j in 1 / ((1 - s z)^m (1 - s / z)^n).

**That of the reduced pair.** By Enright and Willenbring (Ann. of Math. 159, 2004), the numerator in lowest terms counts
the weights of a finite-dimensional module by their level. It is a module of a smaller Hermitian group:

- of U(m - k, n - k), with the highest weight (k, ..., k | 0, ..., 0), for U(m,n);
- of SO*(2n - 2k + 2), with (k/2, ..., k/2), for Sp(2n,R);
- of Sp(2n - 4k - 2, R), with (k, ..., k), for SO*(2n).
"""

from collections.abc import Callable, Sequence
from functools import cache, partial
from math import comb

from sage.arith.misc import binomial
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from sage_upq.aliases import SagePolynomial
from sage_upq.pieces.hilbert_series import POLE, Q_RING
from sage_upq.runtime.checkpoints import checkpoint
from sage_upq.runtime.progress import tracked

_IN_S = PolynomialRing(ZZ, "s")

#: A numerator, and the power of 1 - q that it is over.
OverPole = tuple[SagePolynomial, int]

#: The reduced pair's determinant is the quicker up to so many times the rows of Molien's; in ranks 20 to 40.
_BREAK_EVEN = QQ((4, 3))


def _determinant(size: int, entry: Callable[[int, int], SagePolynomial]) -> SagePolynomial:
    """Apply Bareiss's elimination, with indices from 1. No leading minor here is zero, even at q = 0."""
    rows = [[entry(i, j) for j in range(1, size + 1)] for i in range(1, size + 1)]
    last_pivot = 1
    for _ in tracked(range(size), "rows"):
        (pivot, *first), *others = rows
        rows = []
        for leading, *row in others:
            checkpoint()
            rows.append([(pivot * x - leading * y) // last_pivot for x, y in zip(row, first)])
        last_pivot = pivot
    return last_pivot


def _even_part(polynomial: SagePolynomial) -> SagePolynomial:
    """Return the even powers of s, written in q. The determinant with no rows comes as the integer 1."""
    return Q_RING(_IN_S(polynomial).list()[::2])


def _coefficients(m: int, n: int) -> Callable[[int], SagePolynomial]:
    """Return what gives g_j times (1 - q)^(m + n - 1). By Euler's transformation that is a polynomial."""

    @cache
    def g(j: int) -> SagePolynomial:
        own, other, j = (m, n, j) if j >= 0 else (n, m, -j)
        return _IN_S({j + 2 * i: comb(own + j - 1, j + i) * binomial(other - j - 1, i) for i in range(own)})

    return g


def _unitary_by_molien(m: int, n: int, k: int) -> OverPole:
    g = _coefficients(m, n)
    return _even_part(_determinant(k, lambda i, j: g(i - j))), k * (m + n - 1)


def _symplectic_by_molien(n: int, k: int) -> OverPole:
    g = _coefficients(n, n)
    return _even_part(_determinant(k, lambda i, j: g(i - j) - g(i + j))), k * (2 * n - 1)


def _orthogonal_by_molien(n: int, k: int) -> OverPole:
    """Take the mean over the two components of O(k)."""
    g, pairs = _coefficients(n, n), k // 2
    # The eigenvalue 1 gives 1 / (1 - s)^n, which is (1 + s)^n over (1 - q)^n.
    if k % 2:  # a rotation has the eigenvalue 1, and the other component only changes the sign of s
        rotations = (1 + _IN_S.gen()) ** n * _determinant(pairs, lambda i, j: g(i - j) - g(i + j - 1))
        return _even_part(rotations), pairs * (2 * n - 1) + n
    # The first row of the rotations is doubled. A reflection has the eigenvalues 1 and -1, and then those of Sp.
    rotations = _even_part(_determinant(pairs, lambda i, j: g(i - j) + g(i + j - 2))) // 2
    # Those two give (1 - q)^n, and one pair fewer lacks (1 - q)^(2n - 1). The difference puts both over one pole.
    reflections = _symplectic_by_molien(n, pairs - 1)[0] * POLE ** (n - 1)
    return (rotations + reflections) // 2, pairs * (2 * n - 1)


def _rectangle(a: int, b: int, k: int) -> SagePolynomial:
    """Return the Schur polynomial of a rows of length k, at 1 taken a times and q taken b times; by Jacobi-Trudi."""

    @cache
    def complete(r: int) -> SagePolynomial:
        """A monomial of degree r has some degree i in the variables that are q."""
        return Q_RING([comb(a + r - i - 1, a - 1) * comb(b + i - 1, i) for i in range(r + 1)])

    return _determinant(a, lambda i, j: complete(k + j - i))


def _over_sign_changes(twice_entries: Sequence[int], signs: Sequence[int]) -> SagePolynomial:
    """
    Return the numerator of Weyl's formula by level, with the constant term 1. The entries are the highest weight + rho.

    Negating an entry x goes down x levels, and the permutations then give the Vandermonde determinant of the entries.
    That is linear in each column, so all the ways to negate are one determinant. A negation has the sign -1 in type C.
    In type D their number is even, so the determinants with both ``signs`` are added.
    """
    s = _IN_S.gen()

    def entry(sign: int, i: int, j: int) -> SagePolynomial:
        """Doubling only scales a row, and s to twice an entry is q to the entry."""
        twice = twice_entries[j - 1]
        return twice ** (i - 1) + sign * (-twice) ** (i - 1) * s**twice

    total = _even_part(sum(_determinant(len(twice_entries), partial(entry, sign)) for sign in signs))
    return total // total[0]


def unitary(m: int, n: int, k: int) -> OverPole:
    """Return the series of the m by n matrices of rank at most k, which is less than both."""
    a, b = sorted((m - k, n - k))
    if a > _BREAK_EVEN * k:
        return _unitary_by_molien(m, n, k)
    codimension = a * b
    return _rectangle(a, b, k), m * n - codimension


def symplectic(n: int, k: int) -> OverPole:
    """Return that of the alternating n by n matrices of rank at most 2k, which is less than n - 1."""
    rank_of_pair = n - 2 * k - 1
    if rank_of_pair > _BREAK_EVEN * k:
        return _symplectic_by_molien(n, k)
    # Weyl's denominator is 1 - q for each noncompact root of the pair, so this is over the pole of all the matrices.
    twice_entries = [2 * (k + rho) for rho in range(1, rank_of_pair + 1)]
    return _over_sign_changes(twice_entries, signs=[-1]), comb(n, 2)


def orthogonal(n: int, k: int) -> OverPole:
    """Return that of the symmetric n by n matrices of rank at most k, which is from 2 to n - 1."""
    rank_of_pair = n - k + 1
    if rank_of_pair > _BREAK_EVEN * (k // 2):
        return _orthogonal_by_molien(n, k)
    twice_entries = [k + 2 * rho for rho in range(rank_of_pair)]
    return _over_sign_changes(twice_entries, signs=[1, -1]), comb(n + 1, 2)
