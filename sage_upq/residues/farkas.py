"""
What a count needs to know of the cone of its vectors, by Farkas's lemma.

A point is a nonnegative combination of the vectors, or else some form is nonnegative on them and negative on it. The
simplex method finds one or the other, here in Python's integers. Sage's polyhedra cannot be paused, and Ctrl-C can
crash the library below them.
"""

from collections.abc import Sequence
from typing import NamedTuple

from sage_upq.runtime.checkpoints import checkpoint
from sage_upq.vectors import Form, Vector, dot, negated, plus, reduced, scaled, unit


class Inside(NamedTuple):
    """The point is a combination of the vectors with these indices, with positive coefficients."""

    used: list[int]


class Outside(NamedTuple):
    """This form is negative on the point, and on no vector. If the vectors span, it is that of a facet."""

    form: Form


def _pivot(rows: list[Vector], index: int, column: int) -> None:
    """Make one row positive in a column, and subtract it from the others to make them zero there."""
    checkpoint()
    pivot = rows[index] = rows[index] if rows[index][column] > 0 else negated(rows[index])
    for other, row in enumerate(rows):
        if other != index and row[column]:
            rows[other] = reduced(plus(scaled(row, pivot[column]), pivot, -row[column]))


def locate(vectors: Sequence[Vector], point: Vector) -> Inside | Outside:
    """
    Tell whether a point is in the cone of some vectors.

    A row holds the values of a form on the vectors, then on the point, and then the form itself. The rows are kept
    dual to a basis among the vectors. While one is negative on the point, a vector on which it is negative too takes
    the place of its own. By Bland's rule, the least indices are chosen, and so no basis comes twice.
    """
    count, size = len(vectors), len(point)
    rows = [(*(vector[j] for vector in vectors), point[j], *unit(j, size)) for j in range(size)]
    vector_of_row: dict[int, int] = {}
    for index in range(size):
        column = next((j for j in range(count) if rows[index][j]), None)
        if column is not None:
            _pivot(rows, index, column)
            vector_of_row[index] = column
        elif value := rows[index][count]:  # the point is outside the span
            return Outside(scaled(rows[index][count + 1 :], -1 if value > 0 else 1))
    while behind := [index for index in vector_of_row if rows[index][count] < 0]:
        index = min(behind, key=vector_of_row.__getitem__)
        column = next((j for j in range(count) if rows[index][j] < 0), None)
        if column is None:
            return Outside(rows[index][count + 1 :])
        _pivot(rows, index, column)
        vector_of_row[index] = column
    return Inside(sorted(column for index, column in vector_of_row.items() if rows[index][count]))


def on_a_line(vectors: Sequence[Vector]) -> Vector | None:
    """Return a vector whose opposite is in the cone too, if there is one. Then 0 is a weighted mean of vectors."""
    found = locate([(*vector, 1) for vector in vectors], (*(0 for _ in vectors[0]), 1))
    return vectors[found.used[0]] if isinstance(found, Inside) else None


def face(vectors: Sequence[Vector], point: Vector) -> list[Vector]:
    """
    Return the vectors of a pointed cone that some nonnegative real combination for ``point`` uses.

    All are used if a multiple of the point, less their sum, is in the cone. Otherwise a form is positive on their sum
    and not on the point, and negative on none of them. So the vectors on which it is positive cannot be used.
    """
    left = list(vectors)
    while left:
        found = locate([*left, negated(point)], tuple(-sum(entries) for entries in zip(*left)))
        if isinstance(found, Inside):
            break
        left = [vector for vector in left if not dot(found.form, vector)]
    return left


def independent_facets(vectors: Sequence[Vector], rank: int) -> list[Form]:
    """
    Return ``rank`` independent facets of a pointed cone that spans.

    Take a direction on which the facets so far vanish. It or its opposite is outside the cone, beyond a new facet.
    """
    facets, directions = [], [unit(j, rank) for j in range(rank)]
    while directions:
        direction = directions.pop()
        sides = (locate(vectors, point) for point in (negated(direction), direction))
        facet = next(found.form for found in sides if isinstance(found, Outside))
        facets.append(facet)
        directions = [reduced(plus(scaled(x, dot(facet, direction)), direction, -dot(facet, x))) for x in directions]
    return facets
