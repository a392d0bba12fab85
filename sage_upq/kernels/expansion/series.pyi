from collections.abc import Sequence

from sage_upq.kernels.expansion.terms import Terms
from sage_upq.vectors import Offset, Root

_Chamber = tuple[Sequence[Root], Sequence[int]]

def check_height(height: int) -> None: ...
def by_weights(
    vectors: Sequence[Offset],
    chamber: _Chamber,
    size: int,
    height: int,
    ceiling: Offset | None = None,
    numerator: Terms | None = None,
) -> Terms: ...
def by_types(
    vectors: Sequence[Offset],
    degrees: Sequence[int],
    levi: _Chamber,
    chamber: _Chamber,
    ceiling: Offset,
    height: int,
) -> Terms: ...
def valid_terms(chamber: _Chamber, offset: Offset, most: int = ...) -> Terms: ...
def signed_count(vectors: Sequence[Offset], terms: Terms) -> int: ...
def weights(chamber: _Chamber, size: int) -> Terms: ...
def folded(terms: Terms, chamber: _Chamber, height: int = ...) -> Terms: ...
