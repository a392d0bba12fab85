"""The Levi recursion and Schmid's formula, against theorems and against the other algorithms."""

from collections import Counter
from itertools import combinations_with_replacement
from math import comb
from random import Random

import pytest
from sage.all import WeylCharacterRing, vector

from sage_upq import DiscreteSeries, KType, PartitionFunction, RealForm, all_discrete_series

from helpers import flat

FAMILIES = "U(3,2) SU(1,3) Sp(6,R) Sp(2,1) SO(4,3) SO(2,5) SO(6,1) SO(4,4) SO*(8) G2(2) F4(4) F4(-20)"


@pytest.mark.parametrize("name", [*FAMILIES.split(), "SU(2) x Sp(4,R)"])
def test_against_the_expansion_in_every_chamber(name):
    random, group = Random(name), RealForm(name)
    for pi in all_discrete_series(group, random.choice((1, 3)) * flat(group.rho())):
        table = pi.k_types(11, algorithm="enumerate")
        assert pi.k_types(11, algorithm="levi").rows() == table.rows()
        for k in random.sample(list(table), min(3, len(table))):
            assert pi.multiplicity(k, algorithm="levi") == table[k]


@pytest.mark.parametrize(
    ("name", "labels", "height"),
    [("G2(2)", [1, 2], 30), ("F4(4)", [2, 1, 2, 1], 45), ("E6(2)", [1, 1, 1, 1, 2, 1], 50), ("E7(-5)", [1] * 7, 60)],
)
def test_quaternionic_series_against_a_tensor_product(name, labels, height):
    """
    K is SU(2) x M. By Gross and Wallach, the K-types are S^(k + n)(C^2) times S^n(V) x W, for n >= 0.

    Here V is the M-module of the noncompact positive roots, and S^k(C^2) times W is the lowest K-type.
    """
    group = RealForm(name, style="coroots")
    pi, (node,) = DiscreteSeries(labels, group), group.noncompact_simple_roots()
    order = {"G": [1], "F": [4, 3, 2], "E6": [1, 3, 4, 5, 6], "E7": [7, 6, 5, 4, 3, 2]}[name[: 1 + (name[0] == "E")]]
    ring = WeylCharacterRing(
        {"G": "A1", "F": "C3", "E6": "A5", "E7": "D6"}[name[: 1 + (name[0] == "E")]], style="coroots"
    )
    lowest, table = pi.lowest_k_type().highest_weight(), pi.k_types(height, algorithm="levi")
    top = pi.noncompact_positive_roots()[-1]
    found = Counter()
    for row in table.rows():
        steps = group.cartan_type().cartan_matrix().solve_right(vector(row.highest_weight) - vector(lowest))
        found[steps[node - 1], tuple(row.highest_weight[i - 1] for i in order)] = row.multiplicity
    degrees = range(height // (group.cartan_type().coxeter_number() - 2) + 1)
    module, start = (
        ring(sum(weight[i - 1] * w for i, w in zip(order, ring.fundamental_weights()))) for weight in (top, lowest)
    )
    for n in degrees:
        product = (module.symmetric_power(n) * start).monomial_coefficients()
        expected = {tuple(w.scalar(c) for c in ring.simple_coroots()): m for w, m in product.items()}
        assert {weight: m for (degree, weight), m in found.items() if degree == n} == expected
    assert len(degrees) > 3


def test_counts_past_64_bits():
    assert PartitionFunction([1] * 60)(300, algorithm="levi") == comb(359, 59)
    assert PartitionFunction([1] * 60)(300, algorithm="enumerate") == comb(359, 59)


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


@pytest.mark.parametrize("name", [*FAMILIES.split()[:3], "SO(2,5)", "SO(6,2)", "SO*(8)", "SL(2,R) x SU(2) x Sp(4,R)"])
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


def is_holomorphic(pi):
    return all(not flat(pi.rho_n()) * flat(root) for root in pi.compact_positive_roots())


def test_schmid_needs_a_holomorphic_series():
    with pytest.raises(ValueError, match="needs a holomorphic"):
        DiscreteSeries([2, -1], "Sp(4,R)").multiplicity([3.5, -1.5], algorithm="schmid")
