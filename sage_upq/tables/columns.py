"""The rows of a table, kept as columns of integers. Sage's numbers and K-types are made from them when asked for."""

import gc
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from itertools import repeat
from typing import NamedTuple, TypeVar

import numpy
from numpy.typing import NDArray
from sage.rings.integer import Integer

from sage_upq.aliases import SageInteger, SageRational, Weight
from sage_upq.arrays import exact_sum, integer_array
from sage_upq.groups.coordinates.weights import GroupWeight, HighestWeight
from sage_upq.groups.k_type import KType, trusted_k_type
from sage_upq.groups.real_form import RealForm
from sage_upq.runtime.limits import check_memory
from sage_upq.vectors import Doubled, denominator_of, integer_multiple, quotient, scaled

T = TypeVar("T")

#: As Python's objects, the bytes of a row and of each of its coordinates.
_ROW_BYTES = 400
_COORDINATE_BYTES = 50


def as_column(numbers: Iterable[object]) -> NDArray:
    """Return an array as it is, or integers or rows of them as one."""
    return numbers if isinstance(numbers, numpy.ndarray) else integer_array(list(numbers))


def as_rows(weights: Iterable[Doubled]) -> tuple[NDArray, int]:
    """Return some weights as rows of integers over one denominator."""
    listed = list(weights)
    denominator = denominator_of(x for weight in listed for x in weight)
    return integer_array([integer_multiple(weight, denominator) for weight in listed]), denominator


def as_doubled(rows: NDArray, denominator: int) -> Iterator[Doubled]:
    """Undo that. Each distinct entry is divided once."""
    columns = rows.T.tolist()
    if denominator > 1:
        quotients = {x: quotient(x, denominator) for x in set().union(*columns)}
        columns = [map(quotients.__getitem__, column) for column in columns]
    return zip(*columns)


def sage_integers(column: NDArray) -> list[SageInteger]:
    """Return a column as Sage's integers."""
    return list(map(Integer, column.tolist()))


class Columns(NamedTuple):
    """Each array has one entry for each K-type."""

    group: RealForm
    #: Twice the Harish-Chandra parameters, as rows, over ``denominator``.
    parameters: NDArray
    multiplicities: NDArray
    heights: NDArray
    atlas_heights: NDArray | None
    denominator: int = 1
    #: In a table of components, what the parameter of a lowest K-type is above theirs. Its heights are levels.
    twice_rho_n: Doubled | None = None

    def cut(self, rows: slice | NDArray) -> "Columns":
        """Return some of the rows."""
        atlas_heights = None if self.atlas_heights is None else self.atlas_heights[rows]
        arrays = self.parameters[rows], self.multiplicities[rows], self.heights[rows], atlas_heights
        return Columns(self.group, *arrays, self.denominator, self.twice_rho_n)

    def check_room_for_objects(self) -> None:
        """Refuse to make objects or text for more rows than the memory holds."""
        rows, coordinates = self.parameters.shape
        check_memory(rows * (_ROW_BYTES + _COORDINATE_BYTES * coordinates), f"writing out {rows:,} K-types")

    @contextmanager
    def making_objects(self) -> Iterator[None]:
        """So many new objects would set off several passes of the garbage collector over all of Sage, for nothing."""
        self.check_room_for_objects()
        was_enabled = gc.isenabled()
        try:
            gc.disable()
            yield
        finally:
            if was_enabled:
                gc.enable()

    def doubled(self) -> Iterator[Doubled]:
        """Yield twice the parameters, as tuples."""
        return as_doubled(self.parameters, self.denominator)

    def k_types(self) -> Iterator[KType]:
        """Yield the K-types."""
        return map(trusted_k_type, self.doubled(), repeat(self.group))

    def coordinates(self, kind: type[GroupWeight], convert: Callable[[SageRational], T]) -> list[list[T]]:
        """Return a column for each of the user's coordinates of the highest weights, or of the parameters."""
        twice = self.parameters
        if kind is HighestWeight:
            twice = exact_sum(twice, scaled(self.group.root_datum().twice_rho_c, -self.denominator))
        elif self.twice_rho_n is not None:
            twice = exact_sum(twice, scaled(self.twice_rho_n, -self.denominator))
        return self.group.coordinates().columns(twice, self.denominator, convert)

    def weights(self, kind: type[GroupWeight]) -> list[Weight]:
        """Return the highest weights, or the parameters."""
        grouped = self.group.coordinates().grouped
        with self.making_objects():
            return [kind.of(self.group, grouped(numbers)) for numbers in zip(*self.coordinates(kind, lambda x: x))]

    def counts(self) -> dict[str, NDArray]:
        """Return the columns that follow the weights, by their headings."""
        dimensions = self.group.root_datum().k_dimensions(self.parameters, self.denominator)
        height = "height" if self.twice_rho_n is None else "level"
        found = {"multiplicity": self.multiplicities, "dimension": dimensions, height: self.heights}
        return found if self.atlas_heights is None else found | {"Atlas height": self.atlas_heights}
