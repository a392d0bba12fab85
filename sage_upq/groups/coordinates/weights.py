"""
The weights that the package returns: tuples that remember what their numbers mean, and how they are printed.

The same numbers are another weight in the other style, and another K-type in the other parametrisation. So a returned
weight carries its group, which has a style, and a K-type's carries its parametrisation. ``tuple(weight)`` forgets both.
"""

from collections.abc import Callable, Iterable
from enum import Enum
from typing import Any, Protocol, TypeVar

from sage.misc.latex import latex

from sage_upq.aliases import Input, Weight
from sage_upq.reading.text import IN_FUNDAMENTAL_WEIGHTS
from sage_upq.reading.values import SelfDescribing

W = TypeVar("W", bound="GroupWeight")


class Style(Protocol):
    """What a weight needs of its coordinates, in order to be printed."""

    in_fundamental_weights: bool
    is_sum_of_fundamental_weights: bool


class Group(Protocol):
    """What weights and coordinates need of the group that they belong to."""

    def name(self) -> str:
        """Return its name, for a message."""

    def coordinates(self) -> Style:
        """Return its own coordinates."""


class Parametrisation(Enum):
    """The two ways in which a weight names a K-type."""

    HIGHEST_WEIGHT = "highest weight"
    PARAMETER = "Harish-Chandra parameter"


class Parametrised(SelfDescribing):
    """A weight that may know in which way it names a K-type."""

    parametrisation: Parametrisation | None = None
    #: Whether it came from arithmetic on a highest weight, so that it may be one still.
    is_doubtful = False


class GroupWeight(Parametrised, tuple):
    """A weight in the coordinates of a group."""

    #: None in the weights that release 0.2 saved.
    _group: Group | None = None

    @classmethod
    def of(cls: type[W], group: Group, numbers: Iterable[Weight]) -> W:
        """Return these numbers, as a weight in the coordinates of ``group``."""
        weight = cls(numbers)
        weight._group = group
        return weight

    def group(self) -> Group | None:
        """Return the group, in the style of these numbers."""
        return self._group

    def __repr__(self) -> str:
        numbers = super().__repr__()
        return f"{numbers} {IN_FUNDAMENTAL_WEIGHTS}" if is_in_fundamental_weights(self) else numbers

    def _latex_(self) -> str:
        return weight_latex(self) if is_in_fundamental_weights(self) else str(latex(tuple(self)))


class WholeWeight(GroupWeight):
    """A weight of the whole Cartan subalgebra, in a group whose K has a smaller torus."""


class HighestWeight(GroupWeight):
    """The highest weight of a K-type."""

    parametrisation = Parametrisation.HIGHEST_WEIGHT


class KParameter(GroupWeight):
    """The Harish-Chandra parameter of a K-type."""

    parametrisation = Parametrisation.PARAMETER


class DynkinLabels(SelfDescribing, tuple):
    """The labels of a K-type on K's simple roots, in the order of the style of ``group``. They are no weight of G."""

    group: Group | None = None

    def _latex_(self) -> str:
        return str(latex(tuple(self)))


class _MapleList(Parametrised, list):
    """A weight of U(p,q) as nested lists, for the Maple commands."""

    def _latex_(self) -> str:
        return str(latex(list(self)))


class HighestWeightList(_MapleList):
    """A highest weight."""

    parametrisation = Parametrisation.HIGHEST_WEIGHT


class KParameterList(_MapleList):
    """The Harish-Chandra parameter of a K-type."""

    parametrisation = Parametrisation.PARAMETER


def is_highest_weight(value: Input) -> bool:
    """Tell whether the package returned ``value`` as a highest weight."""
    return isinstance(value, Parametrised) and value.parametrisation is Parametrisation.HIGHEST_WEIGHT


def is_k_parameter(value: Input) -> bool:
    """Tell whether the package returned ``value`` as the Harish-Chandra parameter of a K-type."""
    return isinstance(value, Parametrised) and value.parametrisation is Parametrisation.PARAMETER


def group_of(value: Input) -> Group | None:
    """Return the group whose weight ``value`` is, or None if it does not say."""
    return value.group() if isinstance(value, GroupWeight) else None


def is_in_fundamental_weights(value: Input) -> bool:
    """Tell whether the package returned ``value`` in the style 'coroots'."""
    group = group_of(value)
    return group is not None and group.coordinates().in_fundamental_weights


def weight_blocks(weight: Weight) -> Weight:
    """Return the two blocks of a weight of U(p,q), or any other weight as one block."""
    return weight if isinstance(weight[0], tuple) else [weight]


def weight_text(weight: Weight) -> str:
    """Return the numbers of a weight, as text that reads back in their style."""
    return "(" + " | ".join(", ".join(map(str, block)) for block in weight_blocks(weight)) + ")"


def weight_latex(weight: Weight) -> str:
    """Typeset a weight: as its coordinates, or as a sum of fundamental weights."""
    if (group := group_of(weight)) is not None and group.coordinates().is_sum_of_fundamental_weights:
        return _sum_of_fundamental_weights(weight)
    return bracketed_latex(weight, latex)


def bracketed_latex(weight: Weight, typeset: Callable[[Any], object] = str) -> str:
    """Typeset the blocks of a weight in brackets."""
    blocks = (", ".join(str(typeset(x)) for x in block) for block in weight_blocks(weight))
    return r"\left(" + r" \,\middle|\, ".join(blocks) + r"\right)"


def _sum_of_fundamental_weights(labels: Weight) -> str:
    terms = []
    for number, label in enumerate(labels, 1):
        if label:
            sign = "-" if label < 0 else "+"
            size = "" if abs(label) == 1 else latex(abs(label))
            terms.append(rf"{sign} {size}\omega_{{{number}}}")
    return " ".join(terms).removeprefix("+ ") or "0"
