"""A user's element of a tower of Sage's Laurent series rings, such as ``QQ((y))((x))``."""

from collections.abc import Sequence

from sage.matrix.constructor import matrix
from sage.rings.infinity import Infinity
from sage.rings.laurent_series_ring_element import LaurentSeries
from sage.rings.power_series_ring_element import PowerSeries
from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from sage_upq.aliases import Input, SageExpression, SageMatrix, SageSeries, Scalar


def is_series(value: Input) -> bool:
    """Tell whether ``value`` is a Laurent series or a power series."""
    return isinstance(value, LaurentSeries | PowerSeries)


def tower_names(series: SageSeries) -> list[str]:
    """List the variables of a tower from the outermost, which is the smallest."""
    return [series.parent().variable_name(), *tower_names(series.base_ring().one())] if is_series(series) else []


def is_exact(series: SageSeries) -> bool:
    """Tell whether a series is a Laurent polynomial, with no error term."""
    return not is_series(series) or (series.prec() is Infinity and all(map(is_exact, series.list())))


def as_expression(series: SageSeries) -> SageExpression:
    """Return a series without error terms as a symbolic expression."""
    if not is_series(series):
        return SR(series)
    if not is_exact(series):
        raise ValueError("a truncated series is expanded in one order only; give the function that it came from")
    x = SR.symbol(tower_names(series)[0])
    return sum((as_expression(series[k]) * x**k for k in series.exponents()), SR.zero())


def truncated_residue(series: SageSeries, basis: SageMatrix, symbols: Sequence[SageExpression]) -> Scalar:
    """Return the iterated residue at a basis that has the flag of the tower, in whose order the series is expanded."""
    names, given = tower_names(series), list(map(str, symbols))
    if sorted(given) == sorted(names[: basis.nrows()]):
        basis = matrix(QQ, [basis.column(given.index(name)) for name in names[: len(given)]])
    if sorted(given) != sorted(names[: len(given)]) or not basis.is_square() or not basis.is_triangular("upper"):
        raise ValueError(
            f"a truncated series has residues only in the order of its ring: first {', then '.join(names)}"
        )
    for name in names[: len(given)]:
        if series.prec() <= -1:
            raise ValueError(
                f"the series has too little precision for a residue: it ends with O({name}^{series.prec()})"
            )
        series = series[-1] if isinstance(series, LaurentSeries) else series.base_ring().zero()
    return basis.det() * series
