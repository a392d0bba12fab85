"""The Blattner sum and the planner, below the public classes."""

from itertools import product
from random import Random

import pytest

from sage_upq.algorithms import residue, vertices
from sage_upq.counting import planner
from sage_upq.runtime.budget import Budget

from helpers import SMALL_GROUPS, random_sum
from oracles import alternating_sum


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
                for algorithm in planner.ALGORITHMS:
                    if (algorithm.by_default or trial == 0) and algorithm.value and algorithm.applies(total):
                        assert algorithm.value(total, offset, Budget()) == expected(offset), algorithm.name
        dominant = [x for x in points if sum(x) <= 5 and min(total.pairings(x)) > 0]
        if total.frame.vectors:
            cell = total.folded(tuple(random.randrange(100) for _ in range(size)))[0]
            at = total._replace(base=tuple(random.randrange(9) for _ in total.base)), random.choice(points)
            assert len({a.density(total, cell, at, Budget()) for a in (vertices.ALGORITHM, residue.ALGORITHM)}) == 1
        for algorithm in (a for a in planner.ALGORITHMS if a.table and a.applies(total)):
            offsets, counts = algorithm.table(total, 5, Budget())
            assert dict(zip(map(tuple, offsets.tolist()), counts)) == {x: expected(x) for x in dominant if expected(x)}
