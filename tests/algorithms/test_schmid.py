"""Schmid's formula, against his list and against the other algorithms."""

from itertools import combinations_with_replacement
from random import Random

import pytest
from sage.all import vector

from sage_upq import DiscreteSeries, KType, RealForm, all_discrete_series

from helpers import flat

#: Strongly orthogonal noncompact roots, from the highest down, in ambient coordinates.
CASCADES = {
    "U(3,4)": [(1, 0, 0, 0, 0, 0, -1), (0, 1, 0, 0, 0, -1, 0), (0, 0, 1, 0, -1, 0, 0)],
    "Sp(8,R)": [(2, 0, 0, 0), (0, 2, 0, 0), (0, 0, 2, 0), (0, 0, 0, 2)],
    "SO*(10)": [(1, 1, 0, 0, 0), (0, 0, 1, 1, 0)],
    "SO(2,9)": [(1, 1, 0, 0, 0), (1, -1, 0, 0, 0)],
    "SO(2,26)": [(1, 1, *[0] * 12), (1, -1, *[0] * 12)],
    "E7(-25)": [(0, 0, 0, 0, 0, 0, -1, 1), (0, 0, 0, 0, 1, 1, 0, 0), (0, 0, 0, 0, -1, 1, 0, 0)],
}


@pytest.mark.parametrize("name", CASCADES)
def test_scalar_series_against_schmids_list(name):
    group, cascade = RealForm(name), list(map(vector, CASCADES[name]))
    pi = DiscreteSeries(group.rho(), group)
    lowest = flat(pi.lowest_k_type().harish_chandra_parameter())
    height = sum(r / (r * r) for r in map(flat, pi.positive_roots())).dot_product
    sums = (
        sum(m * root for m, root in zip(ms[::-1], cascade))
        for ms in combinations_with_replacement(range(16), len(cascade))
    )
    bound = 15 * height(cascade[0])
    expected = {KType(lowest + step, group): 1 for step in sums if height(step) <= bound}
    assert pi.k_types(bound) == pi.k_types(bound, algorithm="levi") == expected
    far = lowest + sum((10**9 + 7) // (j + 1) * root for j, root in enumerate(cascade))
    assert [pi.multiplicity(mu) for mu in (far, far + flat(pi.noncompact_positive_roots()[-2]))] == [1, 0]


@pytest.mark.parametrize(
    "name", ["U(3,2)", "SU(1,3)", "Sp(6,R)", "SO(2,5)", "SO(6,2)", "SO*(8)", "SL(2,R) x SU(2) x Sp(4,R)"]
)
def test_schmid_against_tables_and_residues(name):
    random, group = Random(name), RealForm(name)
    series = [pi for pi in all_discrete_series(group, 3 * flat(group.rho())) if is_holomorphic(pi)]
    assert len(series) == (4 if " x " in name else 2)
    for pi in series:
        table = pi.k_types(12, algorithm="levi")
        assert pi.k_types(12, algorithm="schmid").rows() == table.rows()
        for k in random.sample(list(table), min(8, len(table))):
            assert pi.multiplicity(k, algorithm="schmid") == table[k]
        roots = list(map(flat, pi.noncompact_positive_roots()))
        for size in (10**9, 10**30):
            mu = flat(k.harish_chandra_parameter()) + size * roots[-1]
            assert pi.multiplicity(mu, algorithm="schmid") == pi.multiplicity(mu, algorithm="residue") > 0


@pytest.mark.parametrize("name", ["U(2,2)", "SU(1,3)", "Sp(4,R)", "Sp(6,R)", "SO(2,5)", "SO*(8)", "SU(2) x Sp(4,R)"])
def test_rays_against_the_vertex_sum(name):
    random, group = Random(name), RealForm(name)
    for pi in filter(is_holomorphic, all_discrete_series(group, 3 * flat(group.rho()))):
        weights = [flat(k.harish_chandra_parameter()) for k in pi.k_types(9)]
        for _ in range(6):
            start, one, other = (random.choice(weights) for _ in range(3))
            direction = one - random.choice([other, weights[0]])
            start -= random.choice([0, 0, 20]) * direction
            if all(start * flat(root) for root in pi.compact_positive_roots()):
                expected = pi.ray(direction, start, algorithm="vertices")
                ray, times = pi.ray(direction, start, algorithm="schmid"), [*range(80), 10**9, 10**9 + 1]
                assert list(map(ray, times)) == list(map(expected, times))


def is_holomorphic(pi):
    return all(not flat(pi.rho_n()) * flat(root) for root in pi.compact_positive_roots())


def test_schmid_needs_a_holomorphic_series():
    with pytest.raises(ValueError, match="needs a holomorphic"):
        DiscreteSeries([2, -1], "Sp(4,R)").multiplicity([3.5, -1.5], algorithm="schmid")
