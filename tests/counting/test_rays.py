"""Any sum along a half-line."""

from random import Random

import pytest
from sage.all import QQ

from sage_upq.counting import rays
from sage_upq.pieces.lines import Split

from helpers import SMALL_GROUPS, random_sum
from oracles import alternating_sum


@pytest.mark.parametrize("name", SMALL_GROUPS)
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
