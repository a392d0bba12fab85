"""Tuples that remember in which parametrisation they name a K-type. ``tuple(weight)`` forgets it."""

from sage.misc.latex import latex

from sage_upq.aliases import Input


class _Marked(tuple):
    __slots__ = ()

    def _latex_(self) -> str:
        return str(latex(tuple(self)))


class HighestWeight(_Marked):
    """The highest weight of a K-type."""

    __slots__ = ()


class KParameter(_Marked):
    """The Harish-Chandra parameter of a K-type."""

    __slots__ = ()


class HighestWeightList(list):
    """A highest weight as nested lists, for the Maple commands."""

    def _latex_(self) -> str:
        return str(latex(list(self)))


def is_highest_weight(value: Input) -> bool:
    """Tell whether the package returned ``value`` as a highest weight."""
    return isinstance(value, HighestWeight | HighestWeightList)
