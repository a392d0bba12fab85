"""Vectors and linear forms as tuples. The arithmetic also serves entries that are rationals or polynomials."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import gcd, lcm
from operator import mul
from typing import NamedTuple

from sage_upq.aliases import Scalar

Vector = tuple[int, ...]
#: A linear form, by its values on the basis.
Form = tuple[int, ...]
#: Twice a weight, on a basis of the weight lattice: the usual one in a factor such as U(p,q), else the fundamental
#: weights. On a universal cover its entries may be of the type ``Fraction``.
Doubled = tuple[int, ...]
#: A sum of roots, by its coefficients on the simple roots of a positive system.
Offset = tuple[int, ...]


def dot(x: Iterable[int], y: Iterable[int]) -> int:
    """Pair two vectors."""
    return sum(map(mul, x, y))


def plus(x: Sequence[int], y: Sequence[int], times: int = 1) -> Vector:
    """Return ``x + times * y``."""
    return tuple([a + times * b for a, b in zip(x, y)])


def combination(coefficients: Iterable[int], vectors: Sequence[Sequence[int]]) -> Vector:
    """Return a linear combination of ``vectors``. If there are none, it has no coordinates."""
    total = (0,) * len(vectors[0]) if len(vectors) else ()
    for coefficient, vector in zip(coefficients, vectors):
        if coefficient:
            total = plus(total, vector, coefficient)
    return total


def quotient(x: Scalar, divisor: int) -> Scalar:
    """Divide exactly. Python's integers give an integer if they can, and otherwise a ``Fraction``."""
    if not isinstance(x, int | Fraction):
        return x / divisor
    whole, remainder = divmod(x, divisor)
    return Fraction(x, divisor) if remainder else whole


def denominator_of(entries: Iterable[int]) -> int:
    """Return the least factor that makes some entries integers. Except on a cover, it is 1."""
    return lcm(*[x.denominator for x in entries])


def integer_multiple(entries: Iterable[int], factor: int) -> Vector:
    """Return the entries times a multiple of their denominator."""
    return tuple([int(factor * x) for x in entries])


def unit(index: int, length: int) -> Vector:
    """Return a vector of the standard basis."""
    return (0,) * index + (1,) + (0,) * (length - index - 1)


class Root(NamedTuple):
    """A root, and its coroot as a linear form."""

    vector: Vector
    coroot: Form

    def reflect(self, weight: Sequence[int]) -> Vector:
        """Apply the reflection in this root."""
        return plus(weight, self.vector, -dot(weight, self.coroot))


def way_to_dominant(weight: Vector, simple: Sequence[Root]) -> tuple[Vector, list[Root]]:
    """Return the conjugate of a weight that is dominant for some simple roots, and the reflections that lead to it."""
    way = []
    while behind := next((root for root in simple if dot(weight, root.coroot) < 0), None):
        weight = behind.reflect(weight)
        way.append(behind)
    return weight, way


def reflected(weight: Vector, way: Iterable[Root]) -> Vector:
    """Apply some reflections, from the first on."""
    for root in way:
        weight = root.reflect(weight)
    return weight


def dominant_for(weight: Vector, simple: Sequence[Root]) -> Vector:
    """Return the conjugate of a weight that is dominant for some simple roots."""
    return way_to_dominant(weight, simple)[0]


def folded(weight: Vector, simple: Sequence[Root]) -> tuple[Vector, int]:
    """Return the same with the sign of the move, or with 0 if it is on a wall."""
    image, way = way_to_dominant(weight, simple)
    return image, (-1) ** len(way) if all(dot(image, root.coroot) for root in simple) else 0


def scaled(vector: Sequence[int], times: int) -> Vector:
    """Return a multiple of a vector or form."""
    return tuple([times * x for x in vector])


def negated(form: Sequence[int]) -> Vector:
    """Return the opposite of a vector or form."""
    return tuple([-x for x in form])


def reduced(form: Sequence[int]) -> Vector:
    """Divide a nonzero vector or form by its content."""
    content = gcd(*form)
    return tuple([x // content for x in form])


def up_to_sign(form: Sequence[int]) -> Vector:
    """Return the same form for all nonzero multiples of ``form``."""
    primitive = reduced(form)
    return max(primitive, negated(primitive))


def facing(form: Vector, point: Vector) -> Vector:
    """Return the multiple of ``form`` by a sign that is positive at ``point``."""
    return form if dot(form, point) > 0 else negated(form)
