"""Tuples that remember in which parametrisation they name a K-type. ``tuple(weight)`` forgets it."""

from sage.misc.latex import latex

from sage_upq.aliases import Input, Weight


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


def weight_blocks(weight: Weight) -> Weight:
    """Return the two blocks of a weight of U(p,q), or any other weight as one block."""
    return weight if isinstance(weight[0], tuple) else [weight]


def weight_text(weight: Weight) -> str:
    """Return a weight as text that reads back."""
    return "(" + " | ".join(", ".join(map(str, block)) for block in weight_blocks(weight)) + ")"


def weight_latex(weight: Weight) -> str:
    """Typeset a weight."""
    blocks = (", ".join(str(latex(x)) for x in block) for block in weight_blocks(weight))
    return r"\left(" + r" \,\middle|\, ".join(blocks) + r"\right)"
