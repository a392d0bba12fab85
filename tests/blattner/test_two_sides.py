"""Sums with a module, by every algorithm, against the module's weights from Sage and the plain sum for each."""

from itertools import product
from random import Random

import pytest
from sage.all import QQ, CartanMatrix, WeylCharacterRing

from sage_upq.blattner.frames import frame_of
from sage_upq.blattner.sums import BlattnerSum, whole
from sage_upq.counting import planner, rays
from sage_upq.groups.roots.modules import reach, roots_of, weyl_dimension
from sage_upq.kernels.expansion.terms import Cut, Orbit
from sage_upq.pieces.lines import Split
from sage_upq.vectors import Root, combination, dot, plus

from oracles import alternating_sum, count_partitions

A1, A2 = [Root((1,), (2,))], [Root((1, 0), (2, -1)), Root((0, 1), (-1, 2))]
C2 = [Root((1, 0), (2, -2)), Root((0, 1), (-1, 2))]
#: The type of the module, the steps of its simple roots, the mirrors, and the vectors.
CASES = {
    "weights": ("B2", [(1, 0), (0, 1)], [], []),
    "tensor product": ("A2", [(1, 0), (0, 1)], A2, []),
    "principal": ("G2", [(1,), (1,)], A1, []),
    "folded": ("A3", [(1, 0), (0, 1), (1, 0)], C2, []),
    "Levi factor": ("A2", [(1, 0), (0, 1)], A2[:1], []),
    "vanishing roots": ("A3", [(0,), (1,), (0,)], A1, []),
    "vanishing roots, to a circle": ("B3", [(1,), (0,), (0,)], [], []),
    "diagonal": ("A1xA1", [(1,), (1,)], A1, []),
}


def weights_from_sage(name, labels):
    """Return the depth and the multiplicity of each weight."""
    ring = WeylCharacterRing(name, style="coroots")
    character, space = ring(*labels), ring.space()
    inverse = CartanMatrix(name).inverse()
    found = {}
    for weight, m in character.weight_multiplicities().items():
        drop = [label - weight.scalar(space.simple_coroot(i)) for label, i in zip(labels, space.index_set())]
        found[tuple(int(dot(row, drop)) for row in inverse)] = int(m)
    return found


def seeded_sum(case, random):
    name, steps, mirrors, vectors = CASES[case]
    cartan = tuple(tuple(map(int, row)) for row in CartanMatrix(name))
    module = Orbit(cartan, tuple(steps), tuple(random.randint(0, 2) for _ in steps))
    bare = [random.choice([1, 1, 2, 4]) for _ in mirrors]
    weights = weights_from_sage(name, module.labels)
    total_step = combination(combination(weights.values(), list(weights)), steps)
    base = tuple(b - dot(coroot, total_step) // sum(weights.values()) for b, (_, coroot) in zip(bare, mirrors))
    assert sum(weights.values()) == weyl_dimension(cartan, module.labels)
    assert len(roots_of(cartan).roots) == len(WeylCharacterRing(name).positive_roots())

    def expected(offset):
        total = 0
        for depth, m in weights.items():
            step = combination(depth, steps)
            own = [b + dot(coroot, step) for b, (_, coroot) in zip(base, mirrors)]
            plain = alternating_sum(vectors, mirrors, own) if mirrors else count_partitions(vectors, [1] * len(step))
            total += m * plain(plus(offset, step, -1))
        return total

    return BlattnerSum(frame_of(tuple(vectors), tuple(mirrors), len(steps[0])), base, module), expected


@pytest.mark.parametrize("case", CASES)
@pytest.mark.parametrize("seed", range(10))
def test_values_tables_and_rays(case, seed):
    random = Random(f"{case} {seed}")
    total, expected = seeded_sum(case, random)
    size, names = total.frame.size, [None, "vertices", "enumerate", "freudenthal"]
    box = list(product(*(range(-1, min(side, 9) + 2) for side in reach(total.module))))
    for offset in random.sample(box, min(len(box), 12)):
        assert {planner.value(total, offset, name) for name in names} == {expected(offset)}

    offsets, counts = planner.table_of_parts(whole(total), Cut.at_height(6, size), None)
    dominant = (x for x in product(range(7), repeat=size) if sum(x) <= 6 and min(total.pairings(x), default=1) > 0)
    assert dict(zip(map(tuple, offsets.tolist()), counts)) == {x: m for x in dominant if (m := expected(x))}

    start, velocity = random.choice(box), [random.randint(-1, 2) for _ in range(size)]
    line = [Split(list(map(QQ, x)), []) for x in (start, velocity)]
    found = [rays.ray(total, *line, name) for name in (None, "vertices", "freudenthal")]
    assert found[0].pieces() == found[1].pieces() == found[2].pieces()
    assert list(map(found[0], range(8))) == [expected(plus(start, velocity, t)) for t in range(8)]
