"""Multiplicities of U(p,q), against a brute-force sum and against theorems."""

from fractions import Fraction
from math import comb
from random import Random

import pytest

from sage_upq import DiscreteSeries, KType

from helpers import ALGORITHMS
from oracles import along, blattner, interlaced, lowest, patterns, random_k_type, random_lambda, random_mu


@pytest.mark.parametrize("pattern", patterns(2, 3, 4, 5, 6))
def test_against_brute_force(pattern):
    """Small gaps and few steps put most of these points on walls."""
    random = Random(pattern)
    for trial in range(6):
        lam = random_lambda(pattern, random)
        pi, mu = DiscreteSeries(lam), random_mu(lam, random, 2 * trial)
        assert pi.pattern() == pattern
        expected = blattner(lam, mu)
        slow_ones_too = trial == (3 if len(pattern) < 6 else 1)
        for algorithm in ALGORITHMS if slow_ones_too else (None, "sweep", "enumerate", "residue"):
            assert pi.multiplicity(mu, signed=True, algorithm=algorithm) == expected


@pytest.mark.parametrize("pattern", ["aabbab", "abbabab", "aaaabbb", "babaabab", "abbbbbba", "ababbabaa"])
def test_symmetries(pattern):
    random = Random(pattern)
    for size in (2, 1000, 10**40):
        lam = random_lambda(pattern, random, widest=30 * size)
        mu = random_k_type(lam, random, 40, size)
        pi = DiscreteSeries(lam)
        value = pi.multiplicity(mu)
        assert value > 0
        assert pi.multiplicity(lowest(lam), algorithm="sweep") == 1
        assert DiscreteSeries(lam[::-1]).multiplicity(mu[::-1]) == value
        for change in (lambda x: -x, lambda x: x + 10**25):  # the dual, and a twist by the determinant
            assert DiscreteSeries([map(change, b) for b in lam]).multiplicity([map(change, b) for b in mu]) == value
        swapped = [[mu[0][1], mu[0][0], *mu[0][2:]], mu[1]]
        assert (pi.multiplicity(swapped), pi.multiplicity(swapped, signed=True)) == (value, -value)
        assert pi.multiplicity([[mu[0][0] + 1, *mu[0][1:]], mu[1]]) == 0


@pytest.mark.parametrize("pattern", ["aaaabaaa", "baaaaaa", "bbbbbab"])
def test_rank_one_groups_are_multiplicity_free(pattern):
    random = Random(pattern)
    lam = random_lambda(pattern, random, widest=5)
    table = DiscreteSeries(lam).k_types(height=12)
    assert set(table.values()) == {1}
    for _ in range(50):
        mu = random_k_type(lam, random, 3)
        assert DiscreteSeries(lam).multiplicity(mu) == DiscreteSeries(lam).multiplicity(mu, algorithm="enumerate")


@pytest.mark.parametrize(("p", "q"), [(1, 1), (2, 2), (3, 2), (3, 4), (4, 4)])
def test_schmid(p, q):
    """With a scalar lowest K-type, the K-types are it plus (m, 0 | 0, -m reversed) for partitions m, once each."""
    entries = [Fraction(p + q - 1, 2) - i for i in range(p + q)]
    lam, random, rank = [entries[:p], entries[p:]], Random(p * q), min(p, q)
    pi = DiscreteSeries(lam)
    assert pi.lowest_k_type().dimension() == 1
    for size in (3, 10**6, 10**100):
        m = sorted((random.randint(0, size) for _ in range(rank)), reverse=True)
        mu = along(lowest(lam), [m + [0] * (p - rank), [0] * (q - rank) + [-x for x in m[::-1]]], 1)
        assert pi.multiplicity(mu) == 1
        if p > 1 and mu[0][-2] - mu[0][-1] > 1:
            mu[0][0] -= 1
            mu[0][-1] += 1
            assert pi.multiplicity(mu, signed=True) == 0


@pytest.mark.parametrize(
    "t", [2**46, 2**47, 2**48, 2**63, 2**64, 2**95, 10**100, 10**3000], ids=lambda t: t.bit_length()
)
def test_entries_of_any_size(t):
    """The last piece of the paper's U(3,4) ray."""
    lam = [[473, 39, 1], [51, 5, 3, -572]]
    mu = along(lowest(lam), [[1, 0, 0], [0, 0, 0, -1]], t)
    assert DiscreteSeries(lam).multiplicity(mu) == 5790400 - 235000 * t + 2820 * t**2


def test_huge_entries_against_residues():
    random = Random(1)
    for pattern in ("ababab", "aabbab", "baabab"):
        lam = random_lambda(pattern, random, widest=10**100)
        pi, mu = DiscreteSeries(lam), random_k_type(lam, random, 30, 10**98)
        assert pi.multiplicity(mu, algorithm="sweep") == pi.multiplicity(mu, algorithm="residue") > 10**300


@pytest.mark.parametrize(("p", "q"), [(4, 4), (5, 4), (5, 5)])
def test_sweep_against_direct_count_in_higher_rank(p, q):
    lam, mu = interlaced(p, q, 1)
    pi = DiscreteSeries(lam)
    assert pi.multiplicity(mu, algorithm="sweep") == pi.multiplicity(mu, algorithm="enumerate") > 10**4


def test_near_the_lowest_in_high_rank():
    entries = [Fraction(19, 2) - i for i in range(20)]
    holomorphic = [entries[:10], entries[10:]]
    direction = [[3, 1] + [0] * 8, [0] * 8 + [-1, -3]]
    assert DiscreteSeries(holomorphic).multiplicity(along(lowest(holomorphic), direction, 2)) == 1  # Schmid

    # With wide gaps only the identity is valid, and e_1 - e_20 is a sum of roots of odd heights in F(19) ways.
    wide = [[101 * x for x in block] for block in interlaced(10, 10, 0)[0]]
    highest_root = [[1] + [0] * 9, [0] * 9 + [-1]]
    fibonacci = sum(comb(18 - k, k) for k in range(10))
    assert DiscreteSeries(wide).multiplicity(along(lowest(wide), highest_root, 1)) == fibonacci


def test_both_parametrisations_and_lists():
    pi = DiscreteSeries([[2.5, -1.5], [1.5, -2.5]])
    k = KType(highest_weight=[[103, -1], [1, -103]])
    assert pi.multiplicity(k) == pi.multiplicity(highest_weight=k.highest_weight()) == 101
    assert pi.multiplicities([k, pi.lowest_k_type(), "(9/2, -3/2 | 3/2, -9/2)"]) == [101, 1, 2]
    assert pi.multiplicities([[[-1.5, 3.5], [1.5, -3.5]], [[0.5, 0.5], [0.5, -1.5]]], signed=True) == [-1, 0]
    assert pi.multiplicities([]) == []
