"""The compiled vertex sum by itself."""

from itertools import combinations, islice
from random import Random

import numpy
import pytest
from sage.all import matrix

from sage_upq.kernels.primes import primes
from sage_upq.kernels.vertices import kernel as vertices

from oracles import count_partitions


def vertex_sum(vectors, points, signs, vector_code, weights):
    """Return the residues of one pass, taken in three ranges, with the primes of the valid lanes."""
    walls, points = vertices.Walls(vectors, len(vectors[0])), numpy.array(points, dtype=object)
    moduli = tuple(islice(primes(walls.period), 8))
    field = vertices.Field(moduli, walls.period, walls.degree, vector_code)
    one_pass = vertices.Pass(vertices.SignedPoints(walls, numpy.array(signs), points, points), field, weights)
    parts = [one_pass.run(walls.subsets * j // 3, walls.subsets * (j + 1) // 3) for j in range(3)]
    total = sum((rows[0, 0].astype(object) for _, rows, _ in parts if len(rows)), numpy.zeros(8, dtype=object))
    return {p: x % p for lane, (p, x) in enumerate(zip(moduli, total)) if all(valid[lane] for *_, valid in parts)}


@pytest.mark.parametrize("seed", range(16))
def test_vertex_sum_against_recursion(seed):
    """Over 64 terms, many of them on walls; up to 20 vectors outside a basis; both kinds of arithmetic."""
    random, rank = Random(seed), 1 + seed % 4
    vectors = [tuple(int(i == j) for i in range(rank)) for j in range(rank)]
    vectors += [(1, *(random.randint(0, 2) for _ in range(rank - 1))) for _ in range(random.choice((0, 3, 20 // rank)))]
    points = [[random.randint(-1, 5) for _ in range(rank)] for _ in range(70)]
    signs, weights = [random.choice((1, -1)) for _ in points], [random.randrange(2**40) for _ in vectors]
    count = count_partitions(vectors, [1] * rank)
    expected = sum(sign * count(h) for sign, h in zip(signs, points))
    for vector_code in (True, False):
        found = vertex_sum(vectors, points, signs, vector_code, weights)
        assert len(found) == 8
        assert all(x == expected % p for p, x in found.items())


def test_weights_that_are_not_generic_spoil_only_their_own_lanes():
    first, n = next(primes(2)), 10**40 + 1
    found = vertex_sum([(1,), (2,)], [[n]], [1], True, [1, 2 + first])
    assert len(found) == 7
    assert first not in found
    assert all(x == (n // 2 + 1) % p for p, x in found.items())


@pytest.mark.parametrize("seed", range(20))
def test_the_torus_points_are_counted_by_determinants(seed):
    random, rank = Random(seed), 1 + seed % 5
    vectors = [tuple(random.choice((1, 2, 6)) * (i == j) for i in range(rank)) for j in range(rank)]
    vectors += [(1, *(random.randint(-1, 1) for _ in range(rank - 1))) for _ in range(4)]
    random.shuffle(vectors)
    sizes = [abs(matrix(subset).det()) for subset in combinations(vectors, rank)]
    walls = vertices.Walls(vectors, rank)
    assert (walls.torus_points, walls.largest_torus) == (sum(sizes), max(sizes))
