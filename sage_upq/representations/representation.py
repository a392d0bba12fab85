"""Representations, which can be compared and added."""

from collections.abc import Callable
from numbers import Integral
from typing import ClassVar

from sage_upq.aliases import Input
from sage_upq.caching import cached_property
from sage_upq.groups.real_form import RealForm
from sage_upq.groups.unique import Unique
from sage_upq.reading.values import read_integer
from sage_upq.representations.k_character import KCharacter
from sage_upq.runtime.limits import TooLargeError
from sage_upq.runtime.lock import locked


class Representation(KCharacter):
    """A representation of G, or a formal sum of some."""

    #: ``VirtualRepresentation``, which takes multiples of representations. It is above this class, and sets this.
    _class_of_sums: ClassVar[Callable[..., "Representation"]]

    def dual(self) -> "Representation":
        r"""
        Return the contragredient representation.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: DiscreteSeries([[1], [0, -1]]).dual().pattern()
            'bba'
        """
        raise NotImplementedError

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Integral) and not other:
            return self.is_zero()
        return True if self is other else NotImplemented  # a sum knows more

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __bool__(self) -> bool:
        return not self.is_zero()

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    @locked
    def _hash(self) -> int:
        """A sum equals whatever has its K-types, and so its lowest ones. If it has none, it equals 0."""
        try:
            return hash(tuple(self._lowest)) if self._lowest else hash(0)
        except TooLargeError:  # then so is a comparison with a sum
            return hash(self._group.name())

    def __add__(self, other: Input) -> "Representation":
        if isinstance(other, Representation):
            return self._class_of_sums([(1, self), (1, other)])
        return self * 1 if isinstance(other, Integral) and not other else NotImplemented  # sum() starts with 0

    __radd__ = __add__

    def __neg__(self) -> "Representation":
        return self * -1

    def __sub__(self, other: Input) -> "Representation":
        return self + -other if isinstance(other, Representation | Integral) else NotImplemented

    def __rsub__(self, other: Input) -> "Representation":
        return -self + other

    def __mul__(self, times: Input) -> "Representation":
        if isinstance(times, Representation):
            raise TypeError("representations can be added and multiplied by integers, but have no product here")
        return self._class_of_sums([(read_integer(times, "the multiple of a representation"), self)])

    __rmul__ = __mul__


class NamedRepresentation(Unique, Representation):
    """One that is named by parameters, and not as a sum. Its state starts with its group, and the rest has no style."""

    # Those of Sage's unique objects would come first. The other order of the bases has no usable ``__new__``.
    __eq__ = Representation.__eq__
    __ne__ = Representation.__ne__
    __hash__ = Representation.__hash__

    @property
    def _group(self) -> RealForm:
        return self._state[0]
