"""The Kirwan polyhedron and its asymptotic cone."""

from itertools import accumulate, combinations_with_replacement, product
from random import Random

import pytest
from sage.all import AA, QQ, Polyhedron, diagonal_matrix, matrix, vector

from sage_upq import DiscreteSeries, KType

from helpers import atlas_series, flat
from oracles import interlaced, load, patterns, random_lambda


def rank(case):
    return case["cartan_type"][1] if "cartan_type" in case else sum(map(len, case["lambda"])) - 1


CASES = [
    pytest.param(case, marks=[pytest.mark.long] * (rank(case) > (3 if "cartan_type" in case else 6)))
    for case in load("atlas_unitary.jsonl") + load("atlas_other.jsonl")
    if rank(case) <= 4 or "cartan_type" not in case
]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["group"])
def test_atlas_k_types_are_inside(case):
    pi = atlas_series(case)
    polyhedron, key = pi.kirwan_polyhedron(), "highest_weight" if "cartan_type" in case else "mu"
    for weight, _, _ in case["ktypes"]:
        k = KType(**{key: weight}, group=pi.group())
        assert polyhedron.relative_interior_contains(flat(k.harish_chandra_parameter()))


@pytest.mark.parametrize("pattern", ["abab", "aabb", "abba", "aabab", "abbaab"])
def test_real_orbit_is_inside(pattern):
    """Conjugate by rational points of O(p,q), from Cayley's transform, and take exact eigenvalues."""
    random = Random(pattern)
    lam = random_lambda(pattern, random, 9)
    p, n, polyhedron = len(lam[0]), len(pattern), DiscreteSeries(lam).kirwan_polyhedron()
    form = diagonal_matrix([1] * p + [-1] * (n - p))
    for _ in range(12):
        entries = matrix(QQ, n, n, lambda i, j: QQ(random.randint(-20, 20)) / 23)
        x = form * (entries - entries.transpose())
        g = (1 + x) * (1 - x).inverse()
        point = g * diagonal_matrix(flat(lam)) * g.inverse()
        blocks = (point[:p, :p], point[p:, p:])
        mu = [root for block in blocks for root in sorted(block.charpoly().roots(AA, False), reverse=True)]
        assert all(facet.b() + sum(a * x for a, x in zip(facet.A(), mu)) >= 0 for facet in polyhedron.inequalities())


@pytest.mark.parametrize("pattern", ["ab", "aba", "aaab", "baaa", "aabaa", "aaabaaa"])
def test_interlacing(pattern):
    lam = random_lambda(pattern, Random(0), 9)
    a, above, n = flat(lam), pattern.index("b"), len(pattern)
    units = matrix.identity(n).rows()
    rows = [[-a[i], *units[i]] for i in range(above)] + [[a[i - 1], *-units[i]] for i in range(1, above)]
    rows += [[a[i], *-units[i]] for i in range(above, n - 1)] + [[-a[i + 1], *units[i]] for i in range(above, n - 2)]
    assert DiscreteSeries(lam).kirwan_polyhedron() == Polyhedron(ieqs=rows, eqns=[[-sum(a), *[1] * n]])


@pytest.mark.parametrize(("p", "q"), [(2, 2), (3, 2), (3, 3), (2, 4)])
def test_schmids_cone(p, q):
    pi, units = DiscreteSeries(random_lambda("a" * p + "b" * q, Random(0), 9)), matrix.identity(p + q).rows()
    assert pi.asymptotic_cone() == Polyhedron(rays=accumulate(units[i] - units[-1 - i] for i in range(min(p, q))))


def test_schmids_cone_for_sp6():
    assert DiscreteSeries([7, 3, 2], "Sp(6,R)").asymptotic_cone() == Polyhedron(rays=[(1, 0, 0), (1, 1, 0), (1, 1, 1)])


@pytest.mark.parametrize("pattern", ["aabb", "abab", "abbab", "aababb", "abababab"])
def test_facets_bound_the_density(pattern):
    """The density is positive just inside the middle of each facet, and zero on it."""
    pi = DiscreteSeries(random_lambda(pattern, Random(1), 9))
    polyhedron = pi.kirwan_polyhedron()
    for facet in polyhedron.facets():
        middle = facet.as_polyhedron().representative_point()
        assert pi.duistermaat_heckman(middle) == 0
        assert pi.duistermaat_heckman((999 * middle + polyhedron.representative_point()) / 1000) > 0


def dominant_directions(p, q, size):
    first, second = (combinations_with_replacement(range(size, -size - 1, -1), n) for n in (p, q))
    return [[a, b] for a, b in product(first, second) if sum(a) + sum(b) == 0]


@pytest.mark.parametrize(
    "pattern", [*patterns(3, 4, 5), *(pytest.param(p, marks=pytest.mark.long) for p in patterns(6))]
)
def test_asymptotic_cone_against_the_papers_test(pattern):
    for widest in (1, 6):
        pi = DiscreteSeries(random_lambda(pattern, Random(pattern), widest))
        cone = pi.asymptotic_cone()
        for direction in dominant_directions(pattern.count("a"), pattern.count("b"), 2):
            assert pi.is_asymptotic_direction(direction) == (flat(direction) in cone)


def test_huge_parameter_scales():
    lam = interlaced(3, 2, 0)[0]
    large = DiscreteSeries([[10**50 * x for x in block] for block in lam])
    assert large.kirwan_polyhedron() == 10**50 * DiscreteSeries(lam).kirwan_polyhedron()
    assert vector([1, 0, 0, 0, -1]) in large.asymptotic_cone()
