from collections.abc import Sequence

from sage_upq.kernels.expansion.terms import Terms
from sage_upq.runtime.budget import Budget
from sage_upq.vectors import Offset, Root

_Chamber = tuple[Sequence[Root], Sequence[int]]

def by_weights(vectors: Sequence[Offset], chamber: _Chamber, size: int, height: int, budget: Budget) -> Terms: ...
def by_types(
    vectors: Sequence[Offset],
    degrees: Sequence[int],
    levi: _Chamber,
    chamber: _Chamber,
    ceiling: Offset,
    height: int,
    budget: Budget,
) -> Terms: ...
def valid_terms(chamber: _Chamber, offset: Offset, budget: Budget) -> Terms: ...
def signed_count(vectors: Sequence[Offset], terms: Terms, budget: Budget) -> int: ...
def weights(chamber: _Chamber, size: int, budget: Budget) -> Terms: ...
def folded(terms: Terms, chamber: _Chamber, budget: Budget, height: int = ...) -> Terms: ...
