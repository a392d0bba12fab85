"""The Levi recursion, against theorems and against the other algorithms."""

from collections import Counter
from math import comb
from random import Random

import pytest
from sage.all import WeylCharacterRing, vector

from sage_upq import DiscreteSeries, PartitionFunction, RealForm, all_aq_modules, all_discrete_series
from sage_upq.algorithms import expansion, powers
from sage_upq.kernels.expansion.terms import Cut
from sage_upq.runtime.attempt import Attempt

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


def test_a_point_of_small_height_with_huge_coordinates():
    assert PartitionFunction([(1, 0), (0, 1), (1, 1)])([10**30, -(10**30)], algorithm="levi") == 0


def test_a_small_point_below_vectors_that_are_too_high_for_the_kernel():
    function = PartitionFunction([(2**29 + 1, 2**29), (2**29, 2**29 + 1)])
    assert [function(h, algorithm="levi") for h in ([0, 0], [1, -1])] == [1, 0]


@pytest.mark.parametrize("name", ["SO(7,1)", "SO(8,1)", "Sp(1,3)", "U(1,3)", "Sp(2,2)", "F4(-20)", "SO(2,5)", "G2(2)"])
def test_symmetric_powers_against_the_expansion(name):
    found = 0
    for module in all_aq_modules(name)[1:]:
        total, random = module._parameter.total, Random(name)
        for base in (total.base, [random.randint(1, 4) for _ in total.base]):
            own, cut = total._replace(base=tuple(base)), Cut.at_height(20, total.frame.size)
            if powers.ALGORITHM.applies(own):
                tables = [a.table(own, cut, Attempt()) for a in (powers.ALGORITHM, expansion.ALGORITHM)]
                first, second = (dict(zip(map(tuple, x.tolist()), counts)) for x, counts in tables)
                assert first == second
                found += 1
    assert found or name in ("Sp(2,2)", "F4(-20)", "SO(2,5)", "G2(2)")
