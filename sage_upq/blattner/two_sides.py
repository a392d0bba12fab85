"""
The terms of a sum that has a module, in which one group moves the point and the other the base.

By Weyl's formula, the module's character is an alternating sum over its Weyl group, over the product of 1 - e^a for its
positive roots. So those roots join the vectors, and each element lowers the point by the offset of its own depth::

    m(x) = sum over w and v of sign(w) sign(v) N(w(base + x) - base - step(v))

**Roots that vanish.** Let Z be the roots whose offset is 0. Then v only runs over the elements that keep the module's
parameter dominant for Z, and each has the dimension of that type of Z as its coefficient.

**Mirrors that cancel.** Say that a simple factor of the mirrors permutes the vectors, and sees no type but the module.
Then the multiplicity of a type is the coefficient at its *lowest* weight, once the series is multiplied by the product
of 1 - e^a over the factor's positive roots. So those leave the vectors, and its mirrors leave the sum. What is left for
a subgroup of a compact group is Kostant's branching formula.
"""

from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from itertools import compress
from math import prod
from typing import NamedTuple

from sage_upq.aliases import Scalar
from sage_upq.blattner.frames import Frame
from sage_upq.blattner.sums import BlattnerSum
from sage_upq.blattner.symmetry import symmetry
from sage_upq.blattner.terms import Growth, Stretch, Valid, valid_elements
from sage_upq.groups.roots.dynkin import cartan_on, components
from sage_upq.groups.roots.modules import Cartan, mean_offset, roots_of
from sage_upq.kernels.expansion.terms import Orbit
from sage_upq.pieces.piece import LINE_RING
from sage_upq.pieces.spans import Span, nonnegative_part
from sage_upq.runtime.checkpoints import checkpoint
from sage_upq.vectors import Offset, Vector, combination, dot, plus, unit


def without_module(total: BlattnerSum) -> BlattnerSum:
    """Return the sum that the module is tensored with. Its base is at the mean weight, which no mirror moves."""
    assert total.module is not None
    mean, denominator = mean_offset(total.module)
    shifts = (dot(coroot, mean) // denominator for _, coroot in total.frame.mirrors)
    return BlattnerSum(total.frame, tuple(b + shift for b, shift in zip(total.base, shifts)))


class _Expanded(NamedTuple):
    frame: Frame
    #: The mirrors that are left, by index.
    kept: list[int]
    #: A word for the longest element of those that cancel, and the sum of their positive roots.
    longest: list[int]
    twice_rho: Offset


@lru_cache(maxsize=128)
def _expanded(frame: Frame, cartan: Cartan, steps: tuple[Offset, ...], sees_no_type: tuple[bool, ...]) -> _Expanded:
    images = Counter(filter(any, (combination(root, steps) for root in roots_of(cartan).roots)))
    can_cancel = {i for i in symmetry(frame).mirrors if sees_no_type[i]}
    longest, twice_rho = [], (0,) * frame.size
    for _, nodes in components(frame.cartan, range(len(frame.mirrors))):
        if can_cancel.issuperset(nodes):
            system = roots_of(cartan_on(frame.cartan, nodes))
            roots = Counter(combination(root, [frame.mirrors[i].vector for i in nodes]) for root in system.roots)
            if roots <= images:
                images -= roots
                longest += [nodes[i] for i in system.longest]
                twice_rho = plus(twice_rho, combination(roots.values(), list(roots)))
    kept = [i for i in range(len(frame.mirrors)) if i not in longest]
    vectors = tuple(sorted([*frame.vectors, *images.elements()], key=sum))
    return _Expanded(Frame(vectors, tuple(frame.mirrors[i] for i in kept), frame.size), kept, longest, twice_rho)


class TwoSides(NamedTuple):
    """A line in a sum with no module, and the module whose Weyl group moves its base. A point is a line at rest."""

    total: BlattnerSum
    stretch: Stretch
    module: Orbit

    def orbit(self) -> Orbit | None:
        """Return the one orbit of both groups, as the compiled kernel walks it; or None if some roots vanish."""
        if not all(map(any, self.module.steps)):
            return None
        parameter = self.module._replace(labels=tuple(label + 1 for label in self.module.labels))
        return self.total.orbit(self.stretch.offset).joined(parameter)

    def terms(self) -> Iterator[tuple[Scalar, Valid]]:
        """Yield the valid terms, each after its coefficient. That is a polynomial in t if the module grows."""
        frame, (offset, velocity, span, _, growth) = self.total.frame, self.stretch
        for element in _valid_bases(self.module, self.stretch):
            step, step_speed = element.offsets(self.module)
            total = BlattnerSum(frame, tuple(self.total.pairings(step)))
            speeds = growth and Growth(tuple(BlattnerSum(frame, growth.base).pairings(step_speed)))
            # The span must stay whole: the line is dominant just after its start, but it may end on a mirror.
            line = Stretch(plus(offset, step, -1), plus(velocity, step_speed, -1), span, growth=speeds)
            coefficient = element.sign * _dimension_for_z(self.module, growth, element)
            for term in valid_elements(total, line):
                yield coefficient * term.sign, term


def two_sides(total: BlattnerSum, stretch: Stretch) -> TwoSides:
    """Rewrite a sum that has a module, on a dominant line."""
    module, growth = total.module, stretch.growth
    assert module is not None
    sees_no_type = [b == 1 for b in without_module(total).base]
    speeds = BlattnerSum(total.frame, growth.base if growth else (0,) * len(total.base))
    if growth is not None:
        type_speeds = without_module(speeds._replace(module=module._replace(labels=growth.labels))).base
        sees_no_type = [is_trivial and not speed for is_trivial, speed in zip(sees_no_type, type_speeds)]
    frame, kept, longest, twice_rho = _expanded(total.frame, module.cartan, module.steps, tuple(sees_no_type))
    moved = stretch._replace(
        offset=plus(total.moved(stretch.offset, longest), twice_rho),
        velocity=stretch.velocity and speeds.moved(stretch.velocity, longest),
        growth=growth and growth._replace(base=tuple(growth.base[i] for i in kept)),
    )
    return TwoSides(BlattnerSum(frame, tuple(total.base[i] for i in kept)), moved, module)


class _Base(NamedTuple):
    """An element v of the module's Weyl group: its parameter's depth, the speed of that, and its simple roots."""

    depth: Vector
    speed: Vector
    simple: tuple[Vector, ...]
    sign: int
    span: Span

    def offsets(self, module: Orbit) -> tuple[Offset, Offset]:
        return combination(self.depth, module.steps), combination(self.speed, module.steps)


def _valid_bases(module: Orbit, stretch: Stretch) -> Iterator[_Base]:
    """
    Yield the elements that keep the parameter dominant for Z, and leave the line nonnegative somewhere.

    From v, the element v s_i is lower by the i-th label times v's i-th simple root, if that is positive. It is dominant
    for Z again unless that root is in Z.
    """
    rank = len(module.labels)
    speeds, zero = stretch.growth.labels if stretch.growth else (0,) * rank, (0,) * rank
    span = nonnegative_part(stretch.offset, stretch.velocity, stretch.span)
    level = [_Base(zero, zero, tuple(unit(i, rank) for i in range(rank)), 1, span)] if span else []
    while level:
        yield from level
        found: dict[tuple[Vector, Vector], _Base | None] = {}
        for element in level:
            checkpoint()
            for i, root in enumerate(element.simple):
                key = plus(element.depth, root, module.labels[i] + 1), plus(element.speed, root, speeds[i])
                if min(root) >= 0 and key not in found and any(combination(root, module.steps)):
                    simple = tuple(
                        plus(own, root, -x) if x else own for own, x in zip(element.simple, module.cartan[i])
                    )
                    found[key] = _if_valid(_Base(*key, simple, -element.sign, element.span), module, stretch)
        level = [element for element in found.values() if element is not None]


def _if_valid(element: _Base, module: Orbit, stretch: Stretch) -> _Base | None:
    step, step_speed = element.offsets(module)
    span = nonnegative_part(plus(stretch.offset, step, -1), plus(stretch.velocity, step_speed, -1), element.span)
    return span and element._replace(span=span)


def _dimension_for_z(module: Orbit, growth: Growth | None, element: _Base) -> Scalar:
    """Apply Weyl's dimension formula, on the simple roots with no step."""
    moves = list(map(any, module.steps))
    if all(moves):
        return 1
    coroots = [coroot for coroot in roots_of(module.cartan).coroots if not any(compress(coroot, moves))]
    labels = [label + 1 - dot(row, element.depth) for label, row in zip(module.labels, module.cartan)]
    if growth is None:
        return prod(dot(coroot, labels) for coroot in coroots) // prod(map(sum, coroots))
    speeds = [speed - dot(row, element.speed) for speed, row in zip(growth.labels, module.cartan)]
    return prod(LINE_RING([dot(coroot, labels), dot(coroot, speeds)]) / sum(coroot) for coroot in coroots)
