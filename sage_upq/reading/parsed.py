"""What the parser returns beside numbers and plain lists: the shapes of text that bear on its meaning."""

from dataclasses import dataclass
from itertools import chain
from typing import Any

from sage.rings.rational_field import QQ

from sage_upq.aliases import SageRational

#: A Sage rational, a ``Combination``, or a list of these.
Parsed = Any

#: The letters of the two bases, once their spellings are brought to one: the ambient space's, and fundamental weights.
AMBIENT, FUNDAMENTAL = "\u03b5", "\u03c9"


class Parenthesised(list):
    """What stood in round brackets or braces. With one item, it may also be read as that item."""


class Blocks(list):
    """Lists that bars parted. They are not the rows of a matrix, even if each has one entry."""


class Lines(list):
    """Entries on several lines, without commas or brackets. They may be one list, or its ``rows`` may be meant."""

    def __init__(self, rows: list[list[Parsed]]) -> None:
        super().__init__(chain.from_iterable(rows))
        self.rows = rows


@dataclass(frozen=True)
class Combination:
    """A sum of multiples of the vectors of a basis, which are numbered from 1."""

    basis: str
    coefficients: dict[int, SageRational]
    #: Whether the text gave a coefficient for every vector of the basis.
    is_whole: bool = False

    def __repr__(self) -> str:
        return "a sum of basis vectors"

    def listed(self, length: int, what: str) -> list[SageRational]:
        """Return the coefficients on a basis of this length."""
        if self.is_whole and len(self.coefficients) != length:
            raise ValueError(f"{what} must have {length} coordinates, not {len(self.coefficients)}")
        for number in self.coefficients:
            if not 1 <= number <= length:
                vectors = "basis vectors" if self.basis == AMBIENT else "fundamental weights"
                raise ValueError(f"the {vectors} in {what} are numbered from 1 to {length}, so {number} is not one")
        return [self.coefficients.get(number, QQ.zero()) for number in range(1, length + 1)]
