"""The compiled expansions by themselves."""

from itertools import product
from math import comb
from random import Random

import numpy
import pytest

from sage_upq import TooLargeError
from sage_upq.kernels.expansion import series
from sage_upq.kernels.expansion.terms import Cut, Terms
from sage_upq.vectors import dot

from oracles import alternating_sum, count_partitions


@pytest.mark.parametrize("seed", range(10))
def test_expansion_against_recursion(seed):
    random = Random(seed)
    rank = (1, 2, 3, 25, 40)[seed % 5]
    roots = [tuple(int(i in random.choices(range(rank), k=3)) for i in range(rank)) for _ in range(5)]
    roots = [root for root in roots if any(root)]
    expected, none = count_partitions(roots, [1] * rank), ([], [])
    by_height = count_partitions([(sum(root),) for root in roots], [1])
    for offsets, counts in (
        series.by_weights(roots, none, rank, 9),
        series.by_types(roots, list(map(sum, roots)), none, none, (9,) * rank, 9),
    ):
        assert all(sum(weight) <= 9 and count == expected(weight) for weight, count in zip(offsets.tolist(), counts))
        assert sum(counts) == sum(by_height([height]) for height in range(10))
        assert series.signed_count(roots, Terms(offsets, -counts)) == -sum(counts**2)


def test_counts_past_64_bits():
    """With n copies of one vector the counts are binomials. The mirror x -> 6 - x makes some terms negative."""
    vectors, none = [(1,)] * 90, ([], [])
    expected = {height: comb(height + 89, 89) for height in range(201)}
    for offsets, counts in (
        series.by_weights(vectors, none, 1, 200),
        series.by_types(vectors, [7] * 90, none, none, (200,), 200),
    ):
        assert dict(zip(offsets[:, 0].tolist(), counts)) == expected
    terms = Terms(numpy.array([[200], [150]]), numpy.array([-(10**30), 3], dtype=object))
    assert series.signed_count(vectors, terms) == 3 * expected[150] - 10**30 * expected[200]
    offsets, counts = series.by_types(vectors, [7] * 90, none, ([((1,), (2,))], [-6]), (200,), 200)
    assert dict(zip(offsets[:, 0].tolist(), counts)) == {x: expected[x] - expected.get(6 - x, 0) for x in range(4, 201)}


def test_only_an_overflow_of_a_count_asks_for_more_limbs():
    none = ([], [])
    with pytest.raises(OverflowError):
        series.by_types([(1,)], [1], none, none, (2**70,), 5)
    with pytest.raises(TooLargeError, match="degrees"):
        series.by_types([(1,)], [2**61], none, none, (5,), 5)


@pytest.mark.parametrize("seed", range(20))
def test_a_series_that_fills_its_box(seed):
    """The counts pass 2^61 in the box for some seeds, and then the list takes over with more limbs."""
    random = Random(seed)
    mirrors = [((1, 0), (2, -1)), ((0, 1), (-1, 2))][: seed % 3]
    base = [random.randint(-4, 4) for _ in mirrors]
    vectors = [(1, 0), (0, 1), (1, 1), (0, 2), (3, 1)] * random.choice([1, 25])
    ceiling, height = (random.randint(3, 14), random.randint(0, 14)), random.randint(5, 25)
    plain = alternating_sum(vectors, mirrors, base) if mirrors else count_partitions(vectors, [1, 1])
    box = (x for x in product(*(range(top + 1) for top in ceiling)) if sum(x) <= height)
    dominant = [x for x in box if all(b + dot(coroot, x) > 0 for b, (_, coroot) in zip(base, mirrors))]
    offsets, counts = Cut(height, ceiling).below_ceiling(
        series.by_weights(vectors, (mirrors, base), 2, height, ceiling)
    )
    assert dict(zip(map(tuple, offsets.tolist()), counts)) == {x: m for x in dominant if (m := plain(x))}
