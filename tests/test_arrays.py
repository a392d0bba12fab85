"""Integers stay exact on their way through arrays, on both sides of every size at which a type ends."""

from math import prod
from random import Random

import pytest

from sage_upq import PartitionFunction, RealForm, all_discrete_series
from sage_upq.arrays import exact_product, exact_sum, integer_array, lexicographic_order, row_products, zero_rows

from helpers import flat, random_k_type_of
from oracles import count_partitions

#: Where 32 bits, the integers of a float, and signed and unsigned 64 bits end.
EDGES = [2**31, 2**53, 2**63, 2**64]


def near_an_edge(random):
    edge = random.choice(EDGES)
    return random.choice(
        [edge + random.randint(-2, 2), random.randrange(edge // 8, edge), random.randrange(edge, 2 * edge)]
    )


@pytest.mark.parametrize("edge", [*EDGES, 2**62])
@pytest.mark.parametrize("sign", [1, -1])
def test_arrays_hold_what_they_are_given(edge, sign):
    for x in (sign * (edge + step) for step in (-1, 0, 1)):
        array = integer_array([[x, 1], [0, 0]])
        assert (array + array).tolist() == [[2 * x, 2], [0, 0]]
        assert exact_product(array, [(3,), (x,)], (1,)).tolist() == [[4 * x + 1], [1]]
        assert exact_product(array, [(0,), (0,)], (1,)).tolist() == [[1], [1]]
        assert array[zero_rows(array)].tolist() == [[0, 0]]


def test_a_lattice_with_a_step_between_the_ends_of_64_bits():
    """The last vector is taken 0 to 10^6 + 1 times, and fixes the other two."""
    function = PartitionFunction([[10**19, 0], [0, 1], [10**19, 1]])
    assert function([(10**6 + 1) * 10**19, 10**7]) == 10**6 + 2


@pytest.mark.parametrize("seed", range(40))
def test_scaling_the_coordinates_changes_no_count(seed):
    random = Random(seed)
    rank = random.randint(1, 3)
    vectors = [(random.randint(1, 2), *random.choices(range(3), k=rank - 1)) for _ in range(random.randint(2, 5))]
    factors = [
        random.choice((1, -1)) * random.choice((1, near_an_edge(random), near_an_edge(random))) for _ in range(rank)
    ]

    def scaled(point):
        return [factor * x for factor, x in zip(factors, point)]

    def combination(most):
        times = [random.randint(0, most) for _ in vectors]
        return [sum(n * x for n, x in zip(times, column)) for column in zip(*vectors)]

    plain, stretched = PartitionFunction(vectors), PartitionFunction(map(scaled, vectors))
    near, step, count = combination(3), combination(1), count_partitions(vectors, [1] * rank)
    for algorithm in (None, "vertices", "residue", "enumerate"):
        assert stretched(scaled(near), algorithm) == count(near) > 0
    assert stretched.ray(scaled(near), scaled(step))(2) == count([x + 2 * v for x, v in zip(near, step)])
    for far in (combination(10**6), combination(near_an_edge(random))):
        expected = plain(far, "residue")
        assert stretched(scaled(far)) == stretched(scaled(far), "vertices") == plain(far) == expected > 0
        assert stretched.volume(scaled(far)) == plain.volume(far)


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("name", ["U(1,3)", "U(2,2)", "SO(4,1)", "SO(2,4)", "Sp(1,2)"])
def test_k_types_near_an_edge(name, seed):
    random, group = Random(f"{name} {seed}"), RealForm(name)
    size = near_an_edge(random)
    pi = random.choice(all_discrete_series(group, random.choice((1, size | 1)) * flat(group.rho())))
    k = random_k_type_of(pi, random, size)
    expected = pi.multiplicity(k, algorithm="residue")
    assert [pi.multiplicity(k, algorithm=name) for name in (None, "determinant", "vertices")] == [expected] * 3


@pytest.mark.parametrize("seed", range(20))
def test_products_and_orders_of_rows(seed):
    random = Random(seed)
    sizes = [2 ** random.choice([1, 3, 20, 31, 40, 62, 63, 70]) for _ in range(random.randint(1, 6))]
    rows = list({tuple(random.randint(-size, size) for size in sizes) for _ in range(40)})
    array = integer_array(rows)
    assert row_products(array).tolist() == list(map(prod, rows))
    assert [rows[i] for i in lexicographic_order(list(array.T))] == sorted(rows)
    assert exact_sum(array, sizes).tolist() == [[x + size for x, size in zip(row, sizes)] for row in rows]
