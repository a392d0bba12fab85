"""Names for the values that have no type hints: Sage's, and whatever a user hands over."""

from typing import Any

#: An argument that has not been read and checked yet.
Input = Any
#: A weight as the user sees it: a tuple of Sage numbers, or for U(p,q) a pair of such tuples.
Weight = Any
#: An integer, a rational or a polynomial, where the same code serves all three.
Scalar = Any
#: A Sage polynomial, or a ``QuasiPolynomial`` if there are periodic terms.
MaybePeriodic = Any
#: The end of an interval: a Sage integer, or ``Infinity``.
Last = Any

SageInteger = Any
SageRational = Any
SageVector = Any
SageMatrix = Any
SageRing = Any
SagePolynomial = Any
SageSeries = Any
SageExpression = Any
SagePolyhedron = Any
SageGraphics = Any
SageCartanType = Any
SageMatroid = Any
SageParent = Any
SageCharacter = Any
SageWeight = Any
SageRationalFunction = Any


#: One of SciPy's, with integer entries.
SparseMatrix = Any
