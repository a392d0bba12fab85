"""Both determinants for the matrices of bounded rank, against Schmid's shapes and the published degrees."""

from math import comb, inf, prod

import pytest
from sage.all import QQ, Partition, Partitions

from sage_upq.invariants import determinantal
from sage_upq.pieces.hilbert_series import over_pole

LEVELS = 9


@pytest.fixture(params=[0, inf], ids=["Molien", "reduced pair"])
def each_determinant(request, monkeypatch):
    monkeypatch.setattr(determinantal, "_BREAK_EVEN", request.param)


def dimension(shape, n):
    """The hook content formula for U(n)."""
    shape = Partition(shape)
    return prod(QQ(n + j - i) / shape.hook_length(i, j) for i, j in shape.cells())


def check_levels(series, rows, of_shape):
    expected = [sum(map(of_shape, Partitions(level, max_length=rows))) for level in range(LEVELS)]
    assert QQ[["q"]](over_pole(*series)).padded_list(LEVELS) == expected


@pytest.mark.parametrize(("m", "n"), [(2, 2), (3, 3), (3, 7), (6, 4), (6, 6)])
def test_all_matrices(m, n, each_determinant):
    for k in range(1, min(m, n)):
        check_levels(determinantal.unitary(m, n, k), k, lambda shape: dimension(shape, m) * dimension(shape, n))


@pytest.mark.parametrize("n", range(3, 9))
def test_symmetric_matrices(n, each_determinant):
    for k in range(2, n):
        check_levels(determinantal.orthogonal(n, k), k, lambda shape: dimension([2 * x for x in shape], n))


@pytest.mark.parametrize("n", range(4, 12))
def test_alternating_matrices(n, each_determinant):
    for k in range(1, n // 2):
        check_levels(determinantal.symplectic(n, k), k, lambda shape: dimension(sorted([*shape] * 2)[::-1], n))


@pytest.mark.parametrize(("n", "k"), [(30, 2), (30, 13), (31, 11), (60, 26)])
def test_large_alternating_matrices_by_harris_and_tus_degree(n, k):
    corank = n - 2 * k
    degree = prod(QQ(comb(n + i, corank - 1 - i)) / comb(2 * i + 1, i) for i in range(corank - 1)) / 2 ** (corank - 1)
    series = over_pole(*determinantal.symplectic(n, k))
    assert (series.numerator()(1), series.denominator().degree()) == (degree, comb(n, 2) - comb(corank, 2))
