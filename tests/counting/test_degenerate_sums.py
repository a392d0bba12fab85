"""Groups whose K is a torus, compact factors, products, and vectors that do not span or are none."""

from contextlib import suppress
from itertools import islice, product
from math import prod
from operator import mul
from random import Random

import pytest
from sage.all import QQ, vector

from sage_upq import AqModule, PartitionFunction, PrincipalSeries, RealForm, TemperedRepresentation
from sage_upq.counting.planner import names

from helpers import flat
from oracles import count_partitions

FACTORS = {
    "SL(2,R)": 1,
    "SU(2)": 1,
    "SL(2,C)": 1,
    "SL(3,R)": 1,
    "SU(3)": 2,
    "SU(2,1)": 2,
    "SO(2,2)": 2,
    "Sp(4,R)": 2,
    "SO*(4)": 2,
}
PRODUCTS = [
    ["SL(2,R)"],
    ["SU(2)"],
    ["SO(2,2)"],
    ["SL(2,R)"] * 3,
    ["SL(2,R)"] * 4,
    ["SO(2,2)", "SL(2,R)"],
    ["SU(2)", "SU(2)"],
    ["SL(2,R)", "SU(2)", "SL(2,R)"],
    ["SU(3)", "SL(2,R)"],
    ["SL(2,R)", "SU(2,1)"],
    ["SO*(4)", "SL(2,R)"],
    ["Sp(4,R)", "SL(2,R)"],
    ["SL(2,C)", "SL(2,R)", "SL(3,R)"],
]


def test_a_weight_off_the_line_of_the_one_vector():
    """This is a discrete series of one factor SL(2,R) times the trivial representation of the other."""
    module = AqModule([1, 1], 0, "SO(2,2)")
    assert module.multiplicities(highest_weight=[[1, 1], [2, 2], [2, 0], [3, 1]]) == [1, 1, 0, 0]
    assert [module.ray([1, -1])(t) for t in range(4)] == [1, 0, 0, 0]


def by_each_algorithm(question, method, *arguments):
    """Return the answers of the default, and of each algorithm that takes the representation."""
    answers = [method(*arguments)]
    for name in names(question):
        try:
            answers.append(method(*arguments, algorithm=name))
        except ValueError as error:
            assert "needs" in str(error) or name == "schmid"  # it refuses a huge lowest K-type
    return answers


def factorwise(names, random):
    """Return a representation of a product, and one of each factor whose outer product it is."""
    groups = [RealForm(name, style="coroots") for name in (" x ".join(names), *names)]
    kind = random.choice(["module", "module", "module", "tempered", "principal"])
    while True:
        ranks = [FACTORS[name] + (kind == "principal" and name == "SL(3,R)") for name in names]
        weights = [[random.choice([0, 0, 1, -1, 2]) for _ in range(rank)] for rank in ranks]
        times = random.choice([0, 1, 10**20])
        with suppress(ValueError):  # not dominant
            pairs = list(zip([[x for weight in weights for x in weight], *weights], groups))
            if kind == "module":
                return [AqModule(xi, times * vector(xi), group) for xi, group in pairs]
            return [(TemperedRepresentation if kind == "tempered" else PrincipalSeries)(*pair) for pair in pairs]


def product_of_tables(factors):
    """Return the multiplicity of a highest weight near the lowest. A table is made by none of the code for values."""
    tables = [{tuple(k.highest_weight()): m for k, m in own.k_types(24).items()} for own in factors]

    def multiplicity(weight):
        entries = iter(weight)
        return prod(table.get(tuple(islice(entries, len(next(iter(table))))), 0) for table in tables)

    return multiplicity


@pytest.mark.filterwarnings("ignore:this Harish-Chandra parameter")
@pytest.mark.parametrize("names", PRODUCTS, ids=" x ".join)
def test_values_tables_and_rays_of_a_product(names):
    random = Random(" x ".join(names))
    for _ in range(8):
        whole, *factors = factorwise(names, random)
        oracle, group = product_of_tables(factors), whole.group()
        table, *others = by_each_algorithm("table", whole.k_types, 3)
        assert all(other == table for other in others)
        assert all(oracle(k.highest_weight()) == m for k, m in table.items())
        lowest, rho_c = flat(whole.lowest_k_types()[0].highest_weight()), flat(group.rho_c())
        for _ in range(4):
            start = lowest + vector(random.choice([0, 0, 2, -2, 1]) for _ in lowest)
            direction = vector(random.choice([0, 2, 2, -2, 1]) for _ in lowest)
            if not is_dominant(start, group):
                continue
            assert set(by_each_algorithm("value", whole.multiplicity, start + rho_c)) == {oracle(start)}
            with suppress(KeyError):  # above the table's bound
                assert table.multiplicity(highest_weight=start) == oracle(start)
            for ray in by_each_algorithm("summands", whole.ray, direction, start + rho_c):
                for t in (0, 1, 2, 3, 4, 5, 10**9):
                    weight = start + t * direction
                    assert ray(t) == whole.multiplicity(weight + rho_c, signed=True)
                    assert t > 2 or not is_dominant(weight, group) or ray(t) == oracle(weight)


def is_dominant(weight, group):
    return all(weight * vector(root.coroot) >= 0 for root in group.root_datum().compact_simple)


@pytest.mark.parametrize("seed", range(40))
def test_lists_that_do_not_span(seed):
    """Some coordinates are in no vector. Many of the lists are the edges of a graph."""
    random = Random(seed)
    size = random.randint(1, 4)
    height, entries = [8, 4, 2, 1][-size:], random.choice([[0, 0, 1, -1], [0, 0, 1], [0, 2, QQ(1) / 2]])
    drawn = [tuple(random.choice(entries) for _ in range(size)) for _ in range(random.randint(0, 4))]
    vectors = [x for x in drawn if sum(map(mul, height, x)) > 0]
    function, oracle = PartitionFunction(vectors, size), count_partitions(vectors, height)
    points = random.sample(list(product(range(-1, 3), repeat=size)), 4)
    for point in [*points, *(sum(map(vector, vectors), vector([0] * size)) * times for times in (1, 2))]:
        assert set(by_each_algorithm("value", function, point)) == {oracle(point)}
        direction = vector(random.choice([*points, *vectors]))
        for ray in by_each_algorithm("summands", function.ray, point, direction):
            assert [ray(t) for t in range(4)] == [oracle(vector(point) + t * direction) for t in range(4)]
