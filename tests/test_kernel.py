"""The compiled kernel by itself. ``make sanitize`` runs this file under AddressSanitizer and UBSan."""

from itertools import islice
from math import comb, prod
from random import Random

import numpy
import pytest
from sage.all import ZZ

from sage_upq.kernels.expansion import series
from sage_upq.kernels.expansion.terms import Terms
from sage_upq.kernels.primes import chinese_remainder, primes, primes_for
from sage_upq.kernels.sweep import passes
from sage_upq.kernels.sweep.graph import Graph
from sage_upq.kernels.sweep.kernel import Pass, Plan
from sage_upq.kernels.sweep.network import Network, Point
from sage_upq.kernels.sweep.values import value
from sage_upq.kernels.vertices import kernel as vertices
from sage_upq.runtime.budget import Budget
from sage_upq.runtime.workers import Workers

from oracles import blattner, count_partitions, patterns, random_k_type, random_lambda


def random_case(pattern, random, steps, size):
    lam = random_lambda(pattern, random, 3 * size)
    mu = random_k_type(lam, random, steps, size)

    def by_position(weight):
        blocks = dict(zip("ab", map(iter, weight)))
        return [int(2 * next(blocks[letter])) for letter in pattern]

    return lam, mu, Network(pattern, permuted=True), Point(by_position(lam), by_position(mu))


def run(network, point, width, vectors):
    graph, moduli, found = Graph(network, point), primes_for(network.value_bound(point)), []
    if not graph.states():
        return 0
    plan = Plan(graph)
    for start in range(0, len(moduli), width):
        lanes = [(prime, network.exponents(point)) for prime in moduli[start : start + width]]
        one_pass = Pass(plan, lanes, False, width, vectors)
        for block in (block for layer in plan.layers for block in layer):
            one_pass.fill(block)
        found += one_pass.residues()
    return chinese_remainder(found, moduli)


@pytest.mark.parametrize("pattern", patterns(2, 3, 4, 5, 6))
def test_against_brute_force(pattern):
    random = Random(pattern)
    lam, mu, network, point = random_case(pattern, random, 7, 1)
    expected = blattner(lam, mu)
    assert expected <= network.value_bound(point)
    assert run(network, point, 8, True) == run(network, point, random.randint(1, 7), False) == expected


@pytest.mark.parametrize("seed", range(12))
def test_every_route_gives_the_same(seed, monkeypatch):
    """Vector or portable loops, narrow or full states, one thread or three; with entries of several limbs."""
    random = Random(seed)
    pattern = "".join(random.sample("aaaaabbbbb", 10)[: 7 + seed % 4])
    _, _, network, point = random_case(pattern, random, 30, 10 ** (3 * seed % 20))
    expected = run(network, point, 8, True)
    assert 0 <= expected <= network.value_bound(point)
    assert run(network, point, 8, False) == run(network, point, 1 + seed % 7, True) == expected
    monkeypatch.setattr(passes, "_SHORT_WORK", 0)
    assert value(network, point, Workers(threads=3)) == expected


def test_long_sums_of_products():
    """Kostant's function of A9 needs more than 16 products for one coefficient. OEIS A008608."""
    network = Network("a" * 10, permuted=False)
    point = Point([0] * 10, [2 * h + r for h, r in zip([1] * 9 + [-9], network.root_sum)])
    assert run(network, point, 8, True) == run(network, point, 8, False) == 113300265


def test_a_stopped_pass_gives_no_answer():
    _, _, network, point = random_case("ababab", Random(0), 9, 5)
    plan = Plan(Graph(network, point))
    one_pass = Pass(plan, [(primes_for(1)[0], network.exponents(point))], False)
    one_pass.fill(plan.layers[0][0])
    one_pass.release()
    assert one_pass.fill(plan.layers[1][0]) == 0
    with pytest.raises(RuntimeError, match="not finished"):
        one_pass.residues()


@pytest.mark.parametrize("bits", [0, 1, 27, 28, 29, 57, 58, 1000, 30000])
def test_primes_suffice(bits):
    bound = 2**bits
    moduli = primes_for(bound)
    assert len(set(moduli)) == len(moduli)
    assert prod(moduli) > 2 * bound
    assert all(ZZ(prime).is_prime() and prime < 2**29 for prime in moduli)
    for x in (bound, -bound, 0):
        assert chinese_remainder([x % prime for prime in moduli], moduli) == x


@pytest.mark.parametrize("seed", range(10))
def test_expansion_against_recursion(seed):
    random = Random(seed)
    rank = (1, 2, 3, 25, 40)[seed % 5]
    roots = [tuple(int(i in random.choices(range(rank), k=3)) for i in range(rank)) for _ in range(5)]
    roots = [root for root in roots if any(root)]
    expected, none = count_partitions(roots, [1] * rank), ([], [])
    by_height = count_partitions([(sum(root),) for root in roots], [1])
    for offsets, counts in (
        series.by_weights(roots, none, rank, 9, Budget()),
        series.by_types(roots, list(map(sum, roots)), none, none, (9,) * rank, 9, Budget()),
    ):
        assert all(sum(weight) <= 9 and count == expected(weight) for weight, count in zip(offsets.tolist(), counts))
        assert sum(counts) == sum(by_height([height]) for height in range(10))
        assert series.signed_count(roots, Terms(offsets, -counts), Budget()) == -sum(counts**2)


def test_counts_past_64_bits():
    """With n copies of one vector the counts are binomials. The mirror x -> 6 - x makes some terms negative."""
    vectors, none = [(1,)] * 90, ([], [])
    expected = {height: comb(height + 89, 89) for height in range(201)}
    for offsets, counts in (
        series.by_weights(vectors, none, 1, 200, Budget()),
        series.by_types(vectors, [7] * 90, none, none, (200,), 200, Budget()),
    ):
        assert dict(zip(offsets[:, 0].tolist(), counts)) == expected
    terms = Terms(numpy.array([[200], [150]]), numpy.array([-(10**30), 3], dtype=object))
    assert series.signed_count(vectors, terms, Budget()) == 3 * expected[150] - 10**30 * expected[200]
    offsets, counts = series.by_types(vectors, [7] * 90, none, ([((1,), (2,))], [-6]), (200,), 200, Budget())
    assert dict(zip(offsets[:, 0].tolist(), counts)) == {x: expected[x] - expected.get(6 - x, 0) for x in range(4, 201)}


def vertex_sum(vectors, points, signs, vector_code, weights):
    """Return the residues of one pass, taken in three ranges, with the primes of the valid lanes."""
    walls, points = vertices.Walls(vectors, len(vectors[0])), numpy.array(points, dtype=object)
    moduli = tuple(islice(primes(walls.period), 8))
    field = vertices.Field(moduli, walls.period, walls.degree, vector_code)
    one_pass = vertices.Pass(vertices.Terms(walls, numpy.array(signs), points, points), field, weights)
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
