"""Any sum along a half-line."""

from random import Random

import pytest
from sage.all import QQ

from sage_upq.counting import rays
from sage_upq.pieces.lines import Split
from sage_upq.vectors import dot, plus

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


@pytest.mark.parametrize("name", SMALL_GROUPS)
@pytest.mark.parametrize("algorithm", [None, "residue"])
def test_a_line_inside_a_wall_of_k(name, algorithm):
    """A reflection fixes such a line and changes the sign of the sum, which is therefore 0."""
    random = Random(name)
    for _ in range(6):
        total = random_sum(name, random)
        mirrors = total.frame.mirrors
        wall, other = random.choices(range(len(mirrors)), k=2)
        vector = random.choice(total.frame.vectors or [mirrors[0].vector])
        velocity = plus(vector, mirrors[wall].reflect(vector))
        base = list(total.base)
        base[wall] = -dot(mirrors[wall].coroot, vector)
        total = total._replace(base=tuple(base))
        for line in ((vector, velocity), (total.moved(vector, [other]), mirrors[other].reflect(velocity))):
            start, step = (Split(list(map(QQ, x)), []) for x in line)
            assert rays.ray(total, start, step, algorithm).polynomials() == [0]
