"""The K-types of each degree up to a bound, from one table."""

from collections.abc import Iterator
from itertools import pairwise

import numpy

from sage_upq.arrays import lexicographic_order
from sage_upq.counting import planner
from sage_upq.counting.race import refusing
from sage_upq.formulas.gradings import Grading, KTypeGrading
from sage_upq.groups.real_form import RealForm
from sage_upq.groups.roots.atlas_height import twice_atlas_heights_of
from sage_upq.kernels.expansion.terms import Terms, added
from sage_upq.reading.values import brief
from sage_upq.runtime.limits import TooLargeError
from sage_upq.runtime.progress import tracked
from sage_upq.tables.extent import AtlasExtent, DegreeExtent
from sage_upq.tables.k_type_table import KTypeTable
from sage_upq.tables.listing import check_room_for_rows, parameters_at
from sage_upq.vectors import denominator_of

#: So many tables take 20 s, however small they are.
MAX_DEGREE = 10**5


class TablesByDegree(list[KTypeTable]):
    """A list of tables that shows each below its degree: as text, in LaTeX, or in a notebook."""

    def __repr__(self) -> str:
        return "\n\n".join(f"Degree {degree}\n{table!r}" for degree, table in enumerate(self))

    def __str__(self) -> str:
        return "\n\n".join(f"Degree {degree}\n{table}" for degree, table in enumerate(self))

    def _latex_(self) -> str:
        rows = (f"\\text{{Degree {degree}}} \\\\\n{table._latex_()} \\\\\n" for degree, table in enumerate(self))
        return "\\begin{array}{l}\n" + "".join(rows) + "\\end{array}"

    def _repr_html_(self) -> str:
        return "".join(f"<p>Degree {degree}</p>{table._repr_html_()}" for degree, table in enumerate(self))


def _of_the_sum(grading: Grading, degree: int, algorithm: str | None, subject: str) -> list[Terms]:
    """Return the offsets of each degree with their values, before the sum is multiplied by its numerator."""
    parts, cut = grading.table_up_to(degree)
    with refusing(lambda: subject):
        rows, counts = planner.table_of_parts(parts, cut, algorithm)
    check_room_for_rows(len(counts), len(cut.ceiling), subject)
    offsets, degrees = grading.split(rows)
    order = numpy.argsort(degrees)
    starts = degrees[order].searchsorted(numpy.arange(degree + 2))
    return [Terms(offsets[order[start:end]], counts[order[start:end]]) for start, end in pairwise(starts)]


def _times_numerator(grading: Grading, terms: list[Terms]) -> Iterator[Terms]:
    for degree, own in enumerate(terms):
        factors = enumerate(grading.numerator[: degree + 1])
        yield added([terms[degree - k].times(x) for k, x in factors if x], own.offsets.shape[1])


def tables(
    group: RealForm, of_k_types: KTypeGrading, degree: int, algorithm: str | None, twice_lowest: int | None
) -> TablesByDegree:
    """
    Return the tables, with the heights and the order of ``k_types``.

    Heights count simple roots from the origin; or given twice the Atlas height of the lowest K-type, from that.
    """
    subject = f"this list of tables of {group.name()}, to degree {brief(degree)},"
    if degree > MAX_DEGREE:
        raise TooLargeError(f"{subject} is too large: the limit is {MAX_DEGREE:,}")
    grading, system, origin = of_k_types
    denominator, found = denominator_of(origin), TablesByDegree()
    terms = _times_numerator(grading, _of_the_sum(grading, degree, algorithm, subject))
    for offsets, counts in tracked(terms, "degrees", degree + 1):
        parameters = parameters_at(system, origin, offsets, denominator)
        if twice_lowest is None:
            heights = offsets.sum(axis=1)
            order = lexicographic_order([heights, *-offsets.T])
        else:
            twice = twice_atlas_heights_of(system.datum, parameters, denominator)
            heights = AtlasExtent(twice_lowest, None, None).height_at(twice)
            order = lexicographic_order([twice, *-parameters.T])
        extent = DegreeExtent(len(found))
        found.append(KTypeTable(group, parameters[order], counts[order], heights[order], None, extent, denominator))
    return found
