"""Rays of multiplicities."""

from itertools import pairwise
from random import Random

import pytest
from sage.all import ZZ, Infinity, piecewise, vector

from sage_upq import DiscreteSeries, RealForm, all_discrete_series

from helpers import flat, random_k_type_of
from oracles import along, blattner, lowest, patterns, random_k_type, random_lambda


def random_direction(lam, random, dominant):
    blocks = [[random.randint(-2, 2) for _ in block] for block in lam]
    blocks[1][-1] -= sum(map(sum, blocks))
    return [sorted(block, reverse=True) for block in blocks] if dominant else blocks


def times_to_check(ray):
    ends = {t for _, first, last in ray.pieces() for t in (first, first + 1, last) if t is not Infinity}
    return sorted(ends | set(range(25)) | {max(ends) + 1000, 10**20})


def assert_merged(ray):
    pieces = ray.pieces()
    assert (pieces[0].first, pieces[-1].last) == (0, Infinity)
    for left, right in pairwise(pieces):
        assert right.first == left.last + 1
        ahead = range(right.first, min(right.last, right.first + 50) + 1)
        assert any(left.polynomial(ZZ(t)) != ray(t) for t in ahead)
        assert any(right.polynomial(ZZ(t)) != ray(t) for t in range(left.last, left.first - 1, -1))


@pytest.mark.parametrize("pattern", [*patterns(2, 3, 4, 5), "ababab", "aaabbb", "abbaab", "bbabba", "abababb"])
def test_against_single_values(pattern):
    random = Random(pattern)
    for trial in range(4):
        lam = random_lambda(pattern, random, widest=(3, 40)[trial % 2])
        pi = DiscreteSeries(lam)
        start = random_k_type(lam, random, 4 * trial, 9)
        direction = random_direction(lam, random, dominant=trial < 2)
        ray = pi.ray(direction, start)
        assert_merged(ray)
        for t in times_to_check(ray):
            assert ray(t) == pi.multiplicity(along(start, direction, int(t)), signed=True)
        if len(pattern) <= 5:
            assert ray == pi.ray(direction, start, algorithm="residue")
        assert pi.is_asymptotic_direction(direction) == bool(pi.ray(direction).polynomials()[-1])


@pytest.mark.parametrize("pattern", patterns(4))
def test_against_brute_force(pattern):
    random = Random(pattern)
    lam = random_lambda(pattern, random)
    direction = random_direction(lam, random, dominant=False)
    function = DiscreteSeries(lam).multiplicity_along(direction)
    assert piecewise.in_operands(function)
    assert [function(t) for t in range(12)] == [blattner(lam, along(lowest(lam), direction, t)) for t in range(12)]


def test_walls_far_away():
    lam = [[10**50, 39], [51, 7, -(10**40)]]
    pi, direction = DiscreteSeries(lam), [[0, 1], [0, 0, -1]]
    ray = pi.ray(direction)
    assert ray.pieces()[-1].first > 10**39
    for t in times_to_check(ray):
        mu = along(lowest(lam), direction, int(t))
        assert ray(t) == ray.piecewise()(t) == pi.multiplicity(mu, signed=True, algorithm="residue")


def test_direction_that_changes_the_total():
    pi = DiscreteSeries([[2.5, -1.5], [1.5, -2.5]])
    assert [tuple(piece) for piece in pi.ray([[1, 0], [0, 0]]).pieces()] == [(1, 0, 0), (0, 1, Infinity)]
    late = pi.ray([[1, 0], [0, 0]], start=[[3.5, -1.5], [1.5, -10.5]])
    assert [late(t) for t in range(10)] == [0] * 7 + [8, 0, 0]
    assert not pi.is_asymptotic_direction([[1, 0], [0, 0]])


def test_zero_direction():
    pi = DiscreteSeries([[2.5, -1.5], [1.5, -2.5]])
    assert pi.ray([[0, 0], [0, 0]], start=[[103.5, -1.5], [1.5, -103.5]]).polynomials() == [101]


@pytest.mark.parametrize(
    "name", ["SU(1,1)", "SU(2,2)", "Sp(4,R)", "Sp(1,1)", "G2(2)", "Sp(6,R)", "SO(4,3)", "SU(2) x SU(2,1)", "SO(2,2)"]
)
@pytest.mark.filterwarnings("ignore:this Harish-Chandra parameter is off the lattice")
def test_other_groups(name):
    """Directions outside the root lattice are included: they give periodic zeros."""
    random = Random(name)
    group = RealForm(name, style="coroots")
    for pi in all_discrete_series(group, [random.randint(1, 4) for _ in range(group.rank())])[:4]:
        roots = [flat(root) for root in pi.noncompact_positive_roots()]
        for direction in (sum(roots), random.choice(roots), vector(random.randint(-1, 2) for _ in roots[0])):
            start = random_k_type_of(pi, random, 3)
            ray = pi.ray(direction, start)
            function = ray.piecewise()
            for t in times_to_check(ray):
                mu = flat(start.harish_chandra_parameter()) + t * direction
                assert ray(t) == function(t) == pi.multiplicity(mu, signed=True)


@pytest.mark.parametrize("name", ["G2(2)", "Sp(6,R)", "SO(4,3)", "Sp(2,1)", "SO(4,4)", "SU(2) x Sp(4,R)"])
def test_the_vertex_sum_against_residues(name):
    random = Random(name)
    for scale in (1, 10**20 + 1):
        pi = random.choice(all_discrete_series(name, scale * flat(RealForm(name).rho())))
        start = random_k_type_of(pi, random, scale)
        direction = sum(random.randint(-1, 2) * flat(root) for root in pi.noncompact_positive_roots())
        assert pi.ray(direction, start, algorithm="vertices") == pi.ray(direction, start, algorithm="residue")
        assert pi.multiplicity(start, algorithm="vertices") == pi.multiplicity(start, algorithm="residue")
