"""The Blattner sum and the planner, below the public classes."""

from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import suppress
from itertools import product
from math import comb
from operator import le
from random import Random
from time import perf_counter

import pytest

from sage_upq import DiscreteSeries, PartitionFunction, RealForm, TooLargeError
from sage_upq.algorithms import residue, subtraction, vertices
from sage_upq.blattner.sums import Part
from sage_upq.counting import planner, race
from sage_upq.kernels.expansion.terms import Cut
from sage_upq.runtime.attempt import Attempt, Declined
from sage_upq.runtime.workers import EVERY_CORE
from sage_upq.vectors import plus

from helpers import SMALL_GROUPS, atlas_series, random_sum
from oracles import alternating_sum, interlaced, load


@pytest.mark.parametrize("name", SMALL_GROUPS)
def test_every_algorithm_on_any_sum(name):
    random = Random(name)
    for trial in range(8):
        total = random_sum(name, random)
        expected, size = alternating_sum(total.frame.vectors, total.frame.mirrors, total.base), total.frame.size
        points = list(product(range(-1, 6), repeat=size))
        nonzero = [x for x in points if expected(x)]
        for offset in random.sample(points, 5) + random.sample(nonzero, min(4, len(nonzero))):
            assert planner.value(total, offset) == expected(offset)
            if min(offset) >= 0 and min(total.pairings(offset)) > 0 and total.frame.vectors:
                assert subtraction.count(total, offset, Attempt()) == expected(offset)
                for algorithm in planner.ALGORITHMS:
                    is_slow = algorithm.name in ("latte", "laurent", "")
                    if (trial == 0 or not is_slow) and algorithm.value and planner._takes(algorithm, total):
                        with suppress(Declined):
                            assert algorithm.value(total, offset, Attempt()) == expected(offset), algorithm.title
        dominant = [x for x in points if sum(x) <= 5 and min(total.pairings(x)) > 0]
        if total.frame.vectors:
            cell = total.folded(tuple(random.randrange(10**6) for _ in range(size)))[0]  # on no wall
            at = total._replace(base=tuple(random.randrange(9) for _ in total.base)), random.choice(points)
            assert len({a.density(total, cell, at, Attempt()) for a in (vertices.ALGORITHM, residue.ALGORITHM)}) == 1
        for algorithm in (a for a in planner.ALGORITHMS if a.table and planner._takes(a, total)):
            for cut in (Cut.at_height(5, size), Cut(5, tuple(random.randint(0, 3) for _ in range(size)))):
                offsets, counts = algorithm.table(total, cut, Attempt())
                within = [x for x in dominant if all(map(le, x, cut.ceiling)) and expected(x)]
                assert dict(zip(map(tuple, offsets.tolist()), counts)) == {x: expected(x) for x in within}


@pytest.mark.parametrize("case", load("planner.jsonl"), ids=lambda case: "{}{}".format(*case["cartan_type"]))
def test_the_default_answers_what_one_algorithm_finds_easy(case):
    assert atlas_series(case).multiplicity(highest_weight=case["highest_weight"]) == int(case["m"])


def test_a_few_highest_roots_above_the_lowest_in_high_rank():
    lam, mu = interlaced(16, 16, 0)
    mu[0][0] += 4
    mu[1][-1] -= 4
    assert DiscreteSeries(lam).multiplicity(mu) == 40977386401734423277  # by the transfer matrix of release 0.2


def test_a_far_k_type_that_only_the_determinant_finds_easy():
    pi = DiscreteSeries([2, 1, 1, 1, 1, 1, 1, 1], RealForm("B8", [1, 7], "coroots"))
    weight = [-300, 27000, 11000, 9000, 2000, 6, -18000, 36000]
    assert pi.multiplicity(highest_weight=weight) == pi.multiplicity(highest_weight=weight, algorithm="determinant")


def test_a_far_point_on_a_small_face_of_a_large_group():
    """Only LattE reaches it. The vectors that fit are those of U(2,2), where 2 x 2 tables are counted."""
    function, n = PartitionFunction.transportation(20, 20), 10**12
    assert function([*[0] * 18, n, n + 5, -n - 2, -n - 3, *[0] * 18]) == n + 1


def test_an_executor_or_a_name_lifts_the_limit_on_a_price(monkeypatch):
    monkeypatch.setattr(race, "MAX_PRICE", 0)
    monkeypatch.setattr(planner, "_starting_order", lambda *question: [(0, vertices.ALGORITHM)])
    coins, n = PartitionFunction([1, 1, 1, 1]), 10**3000
    with pytest.raises(TooLargeError, match=r"vertex sum would take .* runs only with algorithm='vertices'"):
        coins(n)
    with ThreadPoolExecutor(1) as pool:
        assert coins(n, "vertices") == coins(n, executor=pool) == comb(n + 3, 3)


def test_a_rival_that_may_lose_sends_nothing_to_the_executor():
    """Only residues and LattE can count with these coins, and unasked they take turns on this thread."""

    class Unused(Executor):
        def submit(self, *call):
            pytest.fail("a part was sent")

    coins = PartitionFunction([10007, 10009])
    assert coins(10007 * 10009 * 10**20, executor=Unused()) == 10**20 + 1


@pytest.mark.parametrize("name", SMALL_GROUPS)
def test_a_signed_list_is_the_sum_of_its_parts(name):
    """Some steps are too far apart for one tope, and some coefficients too large for the vertex sum's kernel."""
    random = Random(name)
    for _ in range(6):
        common = random_sum(name, random)
        size, spread = common.frame.size, random.choice([1, 2, 9])
        steps = sorted({tuple(random.randint(0, spread) for _ in range(size)) for _ in range(5)})
        coefficients = [random.choice([1, -1, 3, -(10 ** random.choice([1, 1, 1, 30]))]) for _ in steps]
        listed = [Part(c, common._replace(base=tuple(common.pairings(x))), x) for c, x in zip(coefficients, steps)]
        for reach in (6, 30, 10**6, 10**25):
            offset = tuple(random.randrange(reach) for _ in range(size))
            expected = sum(c * planner.value(total, plus(offset, step, -1)) for c, total, step in listed)
            for algorithm in (None, "vertices"):
                assert planner.value_of_parts(listed, offset, algorithm, EVERY_CORE) == expected
        cut = Cut.at_height(7, size)
        oracles = [
            (c, alternating_sum(total.frame.vectors, total.frame.mirrors, total.base), x) for c, total, x in listed
        ]
        dominant = [x for x in product(range(8), repeat=size) if sum(x) <= 7 and min(common.pairings(x)) > 0]
        values = {x: sum(c * oracle(plus(x, step, -1)) for c, oracle, step in oracles) for x in dominant}
        for algorithm in (None, "enumerate", "levi"):
            offsets, counts = planner.table_of_parts(listed, cut, algorithm)
            assert dict(zip(map(tuple, offsets.tolist()), counts.tolist())) == {x: m for x, m in values.items() if m}


@pytest.mark.parametrize("speed", [1e-3, 1, 1e3])
def test_an_answer_within_a_trial_comes_on_any_machine(speed, monkeypatch):
    """Every floor is hopeless here, but the determinant's walk soon cancels to nothing."""
    monkeypatch.setattr(race, "perf_counter", lambda: speed * perf_counter())
    pi = DiscreteSeries([1] * 12, RealForm("C12", [6, 9], "coroots"))
    weight = [26, 322, 302, 151, 455, -4320, 2624, 2158, 434, 109, 797, 134]
    assert pi.multiplicity(highest_weight=weight) == 0


def test_a_refusal_reads_the_same_on_any_machine(monkeypatch):
    lam, mu = interlaced(12, 12, 1000)
    messages = set()
    for speed in (1e-3, 1, 1e3):
        monkeypatch.setattr(race, "perf_counter", lambda speed=speed: speed * perf_counter())
        with pytest.raises(TooLargeError) as refused:
            DiscreteSeries(lam).multiplicity(mu)
        messages.add(str(refused.value))
    assert len(messages) == 1
