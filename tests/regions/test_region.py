"""Regions of polynomiality, covers, and the density."""

from itertools import combinations
from random import Random

import pytest
from sage.all import QQ, Permutations, Polyhedron, matrix, vector

from sage_upq import DiscreteSeries, PartitionFunction, RealForm, Upq, all_discrete_series, polynomiality_regions

from helpers import flat, random_k_type_of
from oracles import patterns, random_k_type, random_lambda

OTHER_GROUPS = [
    "SU(2,1)",
    "Sp(4,R)",
    "Sp(1,1)",
    "G2(2)",
    "Sp(6,R)",
    "SO(4,3)",
    "Sp(2,1)",
    "SO(2,2)",
    "SU(1,1) x Sp(4,R)",
]


def pair(pi, k):
    return vector([*flat(pi.harish_chandra_parameter()), *flat(k.harish_chandra_parameter())])


def check_formula(region, group, start, random, trials=6):
    """Check at the admissible ``start``, and at points reached along the cone's rays, which stay on its faces."""
    rays, half = [ray.vector() for ray in region.cone().rays()], len(start) // 2
    for trial in range(trials):
        point = start + sum(12 * random.randint(0, 9) * ray for ray in random.sample(rays, min(trial, len(rays))))
        assert point in region.cone()
        pi = DiscreteSeries(point[:half], group)
        assert region.polynomial()(*point) == pi.multiplicity(point[half:])
        assert region.volume_polynomial()(*point) == pi.duistermaat_heckman(point[half:])


@pytest.mark.parametrize(
    "pattern", [*patterns(2, 3, 4), "ababa", "aabbb", "abbab", "aaaba", "ababab", "aaabbb", "abbaab"]
)
def test_region_of_a_point(pattern):
    random = Random(pattern)
    for widest, steps in ((1, 0), (2, 5), (3, 9), (50, 20)):
        lam = random_lambda(pattern, random, widest)
        pi = DiscreteSeries(lam)
        mu = random_k_type(lam, random, steps, widest)
        region, point = pi.region(mu), vector([*flat(lam), *flat(mu)])
        assert region.contains(lam, mu)
        assert region.cone().dim() == 2 * len(pattern) - 1
        check_formula(region, pi.group(), point, random)


@pytest.mark.parametrize("pattern", ["abab", "aabb", "abaab", "ababab"])
def test_region_on_its_boundary(pattern):
    """Check every K-type of a table that the cone holds. Many of them are on its facets."""
    pi = DiscreteSeries(random_lambda(pattern, Random(0), widest=4))
    table, on_boundary = pi.k_types(height=10), 0
    for region in {pi.region(k) for k in list(table)[:: len(table) // 4]}:
        for k in (k for k in table if pair(pi, k) in region.cone()):
            assert region.polynomial()(*pair(pi, k)) == table[k]
            on_boundary += not region.cone().relative_interior_contains(pair(pi, k))
    assert on_boundary


@pytest.mark.parametrize("name", OTHER_GROUPS)
@pytest.mark.parametrize("style", [None, "coroots"])
def test_region_in_other_groups(name, style):
    random, group = Random(name), RealForm(name, style=style)
    for pi in all_discrete_series(group)[1:3]:
        for size in (1, 30):
            k = random_k_type_of(pi, random, size)
            check_formula(pi.region(k), group, pair(pi, k), random)


def test_formula_is_zero_off_the_root_lattice():
    pi = DiscreteSeries([2, -1], "Sp(4,R)")
    region = pi.region([10.5, -3.5])
    for mu in ([10.5, -3.5], [11.5, -3.5], [11.5, -4.5]):
        assert region.polynomial()([2, -1, *mu]) == pi.multiplicity(mu)


@pytest.mark.parametrize("pattern", ["abab", "aabab", "ababab", "aabbab"])
def test_dahmen_micchelli_equations(pattern):
    random = Random(pattern)
    lam = random_lambda(pattern, random, 40)
    pi = DiscreteSeries(lam)
    region = pi.region(random_k_type(lam, random, 25, 8))
    variables = region.polynomial().parent().gens()
    lam, mu = variables[: len(pattern)], variables[len(pattern) :]
    roots = [flat(root) for root in pi.noncompact_positive_roots()]
    assert region.volume_polynomial()
    for wall in PartitionFunction(roots).walls():
        differences, derivatives = region.polynomial(), region.volume_polynomial()
        for root in (root for root in roots if root not in wall):
            differences -= differences(*lam, *(vector(mu) - root))
            derivatives = sum(c * derivatives.derivative(x) for c, x in zip(root, mu))
        assert differences == derivatives == 0


def check_cover(regions, cells, whole):
    """Every facet of a cell is on the boundary of the whole, or has its middle in another cell."""
    for region, cell in zip(regions, cells):
        assert cell.dim() == whole.dim()
        for facet in cell.facets():
            middle = facet.as_polyhedron().representative_point()
            if whole.relative_interior_contains(middle):
                assert any(middle in other for other in cells if other is not cell)
        for other in (other for other in regions if other != region and other.polynomial() == region.polynomial()):
            hull = region.cone().convex_hull(other.cone())
            assert (region.cone() & other.cone()).dim() < hull.dim()
            beyond = [hull & Polyhedron(ieqs=[[-x for x in i]]) for i in region.cone().inequalities()]
            assert any(part.dim() == hull.dim() and part & other.cone() != part for part in beyond)


@pytest.mark.parametrize(
    "pattern",
    [*patterns(2, 3, 4), "ababa", *(pytest.param(p, marks=pytest.mark.long) for p in patterns(5) if p != "ababa")],
)
def test_cover_of_a_pattern(pattern):
    random, regions = Random(pattern), polynomiality_regions(pattern)
    group = Upq(pattern.count("a"), pattern.count("b"))
    for trial in range(40):
        lam = random_lambda(pattern, random, 1 + trial)
        mu = random_k_type(lam, random, trial % 9, 1 + trial)
        point = [*flat(lam), *flat(mu)]
        values = {region.polynomial()(*point) for region in regions if region.contains(lam, mu)}
        assert values == {DiscreteSeries(lam, group).multiplicity(mu)}
    if len(pattern) <= 4:
        cones = [region.cone() for region in regions]
        whole = cones[0]
        for cone in cones:
            whole = whole.convex_hull(cone)
        assert whole.n_facets() == 2 * len(pattern) - 3  # just the chambers of lambda and of mu
        assert all((first & second).dim() < whole.dim() for first, second in combinations(cones, 2))
        check_cover(regions, cones, whole)


@pytest.mark.parametrize(
    "pi",
    [
        *all_discrete_series("U(2,2)", "19/2, 5/2, 1/2, -7/2")[:3],
        *all_discrete_series("U(3,2)", [11, 6, 4, -1, -9])[:5:2],
        *all_discrete_series("U(3,2)")[1:2],
        *all_discrete_series("G2(2)"),
        *all_discrete_series("Sp(6,R)", [7, 3, 2])[:3],
    ],
    ids=lambda pi: f"{pi.group()}{pi.harish_chandra_parameter()}",
)
def test_cover_of_the_kirwan_polyhedron(pi):
    random, regions, lam = Random(0), pi.regions(), pi.harish_chandra_parameter()
    kirwan, sections = pi.kirwan_polyhedron(), [region.section(lam) for region in regions]
    assert all(section & kirwan == section for section in sections)
    check_cover(regions, sections, kirwan)
    for size in (1, 1, 2, 2, 5, 5, 50, 50):
        k = random_k_type_of(pi, random, size)
        mu = flat(k.harish_chandra_parameter())
        values = {region.polynomial()(*pair(pi, k)) for region, section in zip(regions, sections) if mu in section}
        assert values == ({pi.multiplicity(k)} if mu in kirwan else set())


def test_cover_in_another_group():
    random, regions = Random(0), polynomiality_regions([2, -1], "Sp(4,R)")
    for _ in range(30):
        b = random.randint(1, 9)
        lam, top = [b + random.randint(1, 9), -b], QQ(2 * random.randint(-9, 20) + 1) / 2
        mu = [top, top - random.randint(1, 30)]
        values = {region.polynomial()(*lam, *mu) for region in regions if region.contains(lam, mu)}
        assert values == {DiscreteSeries(lam, "Sp(4,R)").multiplicity(mu)}


@pytest.mark.parametrize("pattern", ["abab", "aabbb", "babab", "abaabb"])
def test_density_is_the_alternating_sum_of_splines(pattern):
    random = Random(pattern)
    lam = random_lambda(pattern, random, 20)
    pi = DiscreteSeries(lam)
    spline = PartitionFunction(flat(root) for root in pi.noncompact_positive_roots())
    for denominator in (1, 3, 7):
        mu = flat(lam) + sum(random.randint(0, 9) * vector(root) for root in spline.vectors()) / denominator
        p = len(lam[0])
        images = [
            (v.sign() * w.sign(), vector([*v.action(list(mu[:p])), *w.action(list(mu[p:]))]))
            for v in Permutations(p)
            for w in Permutations(len(mu) - p)
        ]
        expected = sum(sign * spline.volume(image - flat(lam)) for sign, image in images)
        assert pi.duistermaat_heckman(mu, signed=True) == expected
        assert pi.duistermaat_heckman(mu) == abs(expected)


def test_density_where_it_jumps():
    pi = DiscreteSeries([[2, -3], [1]])
    values = [
        pi.duistermaat_heckman([[a, b], [-a - b]]) for a, b in matrix(QQ, [[2, -3], [2, -9], ["19/10", -9], [5, -2]])
    ]
    assert values == [1, 1, 0, 0]
    assert pi.duistermaat_heckman([[5, -9], [0]]) == 0


def test_questions_without_an_answer():
    with pytest.raises(ValueError, match="do not sum"):
        DiscreteSeries([[2, -3], [1]]).region([[5.5, -9.5], [0]])
    with pytest.raises(ValueError, match="compact factor"):
        all_discrete_series("SU(2) x SU(1,1)")[0].kirwan_polyhedron()
    with pytest.raises(ValueError, match="both letters"):
        polynomiality_regions("aaa")
