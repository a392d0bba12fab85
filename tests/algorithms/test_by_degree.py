"""Every way to the values of a graded sum, against the weights of the symmetric powers."""

from contextlib import suppress
from random import Random

import pytest

from sage_upq import PrincipalSeries
from sage_upq.algorithms import morris, vertices
from sage_upq.blattner.graded import with_degree
from sage_upq.blattner.sums import BlattnerSum
from sage_upq.counting import planner
from sage_upq.counting.degrees import of_first_term, on_the_ray
from sage_upq.kernels.vertices import cost
from sage_upq.runtime.attempt import Attempt, Declined
from sage_upq.runtime.workers import EVERY_CORE
from sage_upq.vectors import combination, negated

from helpers import SMALL_GROUPS, random_sum
from oracles import graded_table, symmetric_powers

MOST = 5


@pytest.mark.parametrize("name", SMALL_GROUPS)
def test_every_algorithm_on_any_graded_sum(name):
    """The vectors need not span, the base need not be dominant, and some vectors are negative."""
    random = Random(name)
    for trial in range(6):
        total = random_sum(name, random)
        frame = total.frame
        negative = [negated(x) for x in frame.vectors if trial % 3 == 2 and random.random() < 0.5]
        own, vectors = with_degree(total, negative), [*frame.vectors, *negative]
        tables = graded_table(vectors, frame.mirrors, total.base, frame.size, MOST)
        offsets = sorted(set().union(*tables))
        for offset in random.sample(offsets, min(3, len(offsets))) if vectors else ():
            first = next(d for d in range(MOST + 1) if all(x + d * y >= 0 for x, y in zip(offset, own.lift)))
            degrees = range(first, MOST + 1)
            expected, line = [tables[d].get(offset, 0) for d in degrees], own.line(offset, degrees)
            assert planner.values_by_degree(own.total, line, None, EVERY_CORE) == expected
            for algorithm in planner.ALGORITHMS:
                if algorithm.by_degree and algorithm.applies(own.total) and (algorithm.name != "latte" or not trial):
                    with suppress(Declined):
                        assert algorithm.by_degree(own.total, line, Attempt()) == expected, algorithm.title
            found = on_the_ray(own, offset, degrees, EVERY_CORE)
            assert all(d in found for d, m in zip(degrees, expected) if m)


@pytest.mark.parametrize("name", SMALL_GROUPS)
def test_the_cone_holds_every_partition(name):
    random = Random(name)
    total = random_sum(name, random)
    powers = symmetric_powers(total.frame.vectors, total.frame.size, MOST)
    for degree, power in enumerate(powers):
        for offset in random.sample(sorted(power), min(5, len(power))):
            assert degree in of_first_term(with_degree(total), offset, range(100))


@pytest.mark.parametrize("prices", [(0, 1), (1, 0)], ids=["as a line", "point by point"])
@pytest.mark.parametrize("name", SMALL_GROUPS)
def test_the_vertex_sum_far_up(name, prices, monkeypatch):
    monkeypatch.setattr(cost, "seconds_by_degree", lambda *_: prices)
    random = Random(name)
    for size in (9, 1000, 10**30):
        total = random_sum(name, random)
        counts = [random.randrange(size) for _ in total.frame.vectors]
        offset = total.folded(combination(counts, total.frame.vectors))[0] if counts else ()
        if counts and all(total.pairings(offset)):
            own = with_degree(total)
            line = own.line(offset, range(max(0, sum(counts) - 7), sum(counts) + 7))
            expected = [planner.value(own.total, (*offset, degree)) for degree in line.times()]
            assert vertices.BY_DEGREE.by_degree(own.total, line, Attempt()) == expected


@pytest.mark.parametrize("rank", [1, 2, 3, 4, 5])
def test_morris_recurrence_at_any_base(rank):
    random = Random(rank)
    frame = PrincipalSeries(0, f"SL({rank + 1},C)")._grading.of_offsets.total.frame
    for _ in range(6):
        total = BlattnerSum(frame, tuple(random.randint(-2, 4) for _ in range(rank)))
        tables, own = graded_table(frame.vectors, frame.mirrors, total.base, rank, MOST), with_degree(total)
        assert morris.ALGORITHM.applies(own.total)
        offsets = sorted(set().union(*tables))
        for offset in random.sample(offsets, min(8, len(offsets))):
            found = morris.ALGORITHM.by_degree(own.total, own.line(offset, range(1, MOST + 1)), Attempt())
            assert found == [table.get(offset, 0) for table in tables[1:]]
            assert morris.ALGORITHM.value(own.total, (*offset, 3), Attempt()) == tables[3].get(offset, 0)
