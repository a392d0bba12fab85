"""A ray's pieces follow from its values, however the function was cut."""

from itertools import pairwise
from random import Random

import pytest
from sage.all import QQ, Infinity, dumps, loads

from sage_upq import DiscreteSeries, PartitionFunction, Ray, UnitaryHighestWeightModule
from sage_upq.pieces.lines import Summand, summed
from sage_upq.pieces.piece import LINE_RING

from helpers import flat, random_k_type_of

T = LINE_RING.gen()


def random_summands(random):
    """Return formulas of degree up to 3 and of period up to 6, which start at random times. Some also end."""
    for _ in range(random.randint(0, 5)):
        first, degree = random.randrange(60), random.randint(0, 3)
        table = [
            LINE_RING([random.randint(-2, 2) for _ in range(degree + 1)]) for _ in range(random.choice([1, 1, 2, 6]))
        ]
        yield Summand(first, random.choice([None, first + random.randrange(40)]), table)


@pytest.mark.parametrize("seed", range(60))
def test_any_cut_gives_the_same_pieces(seed):
    random = Random(seed)
    summands = list(random_summands(random))
    ray = Ray(summed(summands), 3, 12)
    values = [sum(f[t % len(f)](t) for a, b, f in summands if a <= t and (b is None or t <= b)) for t in range(200)]
    assert [ray(t) for t in range(200)] == values
    tail = ray.polynomials()[-1], 200, Infinity
    one_by_one = [*((value, t, t) for t, value in enumerate(values)), tail]
    cuts = [0, *sorted(random.sample(range(1, 200), 130)), 200]
    in_short_runs = [
        (LINE_RING.lagrange_polynomial([(t, values[t]) for t in range(a, b)]), a, b - 1)
        for start, end in pairwise(cuts)
        for a, b in pairwise([*range(start, end, 4), end])
    ]
    for other in (Ray(one_by_one, 3, 12), Ray([*in_short_runs, tail], 3, 12), loads(dumps(ray))):
        assert (other, hash(other), other.pieces(), str(other)) == (ray, hash(ray), ray.pieces(), str(ray))


def test_rays_that_differ_at_one_far_point_are_not_equal():
    far = 10**30
    assert Ray([(T, 0, far), (T + 1, far + 1, Infinity)]) != Ray([(T, 0, far - 1), (T + 1, far, Infinity)])
    assert Ray([(T, 0, Infinity)]) != Ray([(T, 0, far), (0, far + 1, Infinity)])


@pytest.mark.parametrize("name", ["SO(2,12)", "SO(2,5)", "Sp(6,R)", "SO*(8)", "SU(3,2)"])
def test_every_algorithm_prints_alike(name):
    random = Random(name)
    weights = {"SO(2,12)": [30, 4, 2, 1, 0, 0, 0], "SO(2,5)": [40, 17, 3], "Sp(6,R)": [40, 21, 9]}
    weights |= {"SO*(8)": [30, 21, 9, 9], "SU(3,2)": [30, 21, 9, 0, -11]}
    pi = DiscreteSeries(lowest_k_type=weights[name], group=name)
    size = len(weights[name])
    roots = [flat(root) for root in pi.noncompact_positive_roots()]
    lines = [([0, 1, *[0] * (size - 2)], pi.lowest_k_type())]
    lines += [(sum(random.choices(roots, k=2)) - random.choice(roots), random_k_type_of(pi, random, 4)) for _ in "ab"]
    for direction, start in lines[: 1 if size > 5 else 3]:
        first, second = (pi.ray(direction, start, algorithm=algorithm) for algorithm in ("schmid", "vertices"))
        assert (first.pieces(), str(first)) == (second.pieces(), str(second))


def test_equal_functions_of_different_sums_print_alike():
    """Each is 1 at the even integers."""
    half = QQ(1) / 2
    rays = [
        UnitaryHighestWeightModule([half] * 3, "Mp(6,R)").ray([1, 0, 0]),
        DiscreteSeries([3, 2, 1], "Sp(6,R)").ray([1, 0, 0]),
        PartitionFunction([2]).ray([0], [1]),
    ]
    assert len(set(rays)) == 1
    assert {str(ray) for ray in rays} == {"1  if t >= 0, t = 0 mod 2\n0  if t >= 0, t = 1 mod 2"}


def test_a_long_period_keeps_its_formula_on_less_than_one_period():
    ray = PartitionFunction([1, 101, 103]).ray([5000], [-1])
    assert len(ray.pieces()) == 2
    assert ray(4000) == sum(1 for a in range(10) for b in range(10) if 101 * a + 103 * b <= 1000)
