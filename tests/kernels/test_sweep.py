"""The compiled sweep by itself."""

from random import Random

import pytest

from sage_upq.kernels.primes import chinese_remainder, primes_for
from sage_upq.kernels.sweep import passes
from sage_upq.kernels.sweep.graph import Graph
from sage_upq.kernels.sweep.kernel import Pass, Plan
from sage_upq.kernels.sweep.network import Network, Point
from sage_upq.kernels.sweep.values import value
from sage_upq.runtime.attempt import Attempt
from sage_upq.runtime.workers import Workers

from oracles import blattner, patterns, random_k_type, random_lambda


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
    assert value(network, point, Attempt(Workers(threads=3))) == expected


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
