"""The Blattner sum and the planner, below the public classes."""

from itertools import product
from random import Random

import pytest
from sage.all import QQ

from sage_upq import all_discrete_series
from sage_upq.algorithms import residue, vertices
from sage_upq.blattner.sums import BlattnerSum, frame_of
from sage_upq.blattner.terms import Stretch, estimated_terms, valid_elements
from sage_upq.counting import planner, rays
from sage_upq.pieces.lines import Split
from sage_upq.runtime.budget import Budget

from oracles import alternating_sum

GROUPS = ["U(2,2)", "SU(3,1)", "Sp(4,R)", "SO(4,1)", "SO(6,1)", "G2(2)", "Sp(2,1)", "SO(4,3)", "SU(2) x Sp(4,R)"]


def random_sum(name, random):
    """Return the sum of a series; or one with some of its vectors, which need not span, and any base."""
    total = random.choice(all_discrete_series(name))._parameter.total
    vectors, mirrors, size = total.frame.vectors, total.frame.mirrors, total.frame.size
    if random.random() < 0.5:
        vectors = tuple(vector for vector in vectors if random.random() < 0.6)
    base = total.base if random.random() < 0.4 else tuple(random.randint(-3, 4) for _ in mirrors)
    return BlattnerSum(frame_of(vectors, mirrors, size), base)


@pytest.mark.parametrize("name", GROUPS)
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


@pytest.mark.parametrize("name", GROUPS)
def test_rays_of_any_sum(name):
    random = Random(name)
    for _ in range(6):
        total = random_sum(name, random)
        start, velocity = ([QQ(random.randint(-1, 2)) for _ in range(total.frame.size)] for _ in range(2))
        ray, expected = (
            rays.ray(total, Split(start, []), Split(velocity, []), None),
            alternating_sum(total.frame.vectors, total.frame.mirrors, total.base),
        )
        for t in range(5):
            assert ray(t) == expected([int(x + t * v) for x, v in zip(start, velocity)])


@pytest.mark.parametrize("name", ["U(4,3)", "Sp(12,R)", "E6(-14)", "SO(8,4)"])
def test_the_estimate_of_the_terms_is_near(name):
    total = all_discrete_series(name)[2]._parameter.total
    offset = total.folded(tuple(1000 * sum(column) + j for j, column in enumerate(zip(*total.frame.vectors))))[0]
    offset = total.folded(tuple(x + 700 * y for x, y in zip(offset, total.frame.vectors[-1])))[0]
    true = len(list(valid_elements(total, Stretch(offset))))
    assert true / 4 <= estimated_terms(total, offset) <= 4 * true
