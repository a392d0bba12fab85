"""
Elements of Sage's ambient space that remember in which parametrisation they name a K-type.

Arithmetic cannot keep that knowledge: a highest weight plus a root is a highest weight, but plus rho_c it is a
parameter, and rho_c may be a sum of roots. So a result counts as typed. One that came from a highest weight is also
*doubtful*, until rho_c is added to it.
"""

from functools import lru_cache
from typing import Any

from sage_upq.aliases import SageParent, SageWeight
from sage_upq.groups.coordinates.weights import Parametrisation, Parametrised


class _Remembering(Parametrised):
    """Sage gives a result the class of its left operand, but none of that operand's own attributes."""

    #: The parametrisation of the weight that this one is, or was computed from.
    _source: Parametrisation
    _rho_c: SageWeight

    @property
    def is_doubtful(self) -> bool:  # type: ignore[override]
        return self.parametrisation is None and self._source is Parametrisation.HIGHEST_WEIGHT

    def __add__(self: Any, other: SageWeight) -> SageWeight:
        total = _plain(self) + _plain(other)
        return total if other == self._rho_c else _computed(total, self._source, self._rho_c)

    __radd__ = __add__

    def __reduce__(self) -> tuple[object, ...]:
        rebuild = _computed if self.parametrisation is None else remembering
        return rebuild, (_plain(self), self._source, self._rho_c)


@lru_cache(maxsize=64)
def _element_class(space: SageParent, source: Parametrisation, rho_c: SageWeight) -> type:
    base = space.element_class
    return type(base)(base.__name__, (_Remembering, base), {"_source": source, "_rho_c": rho_c})


def _plain(weight: SageWeight) -> SageWeight:
    """Return an equal element of Sage's own class. What is not a weight, such as the 0 of ``sum``, is left alone."""
    remembers = isinstance(weight, _Remembering)
    return _copied(weight, weight.parent().element_class) if remembers else weight


def _copied(weight: SageWeight, element_class: type) -> SageWeight:
    return element_class(weight.parent(), weight.monomial_coefficients())


def _computed(weight: SageWeight, source: Parametrisation, rho_c: SageWeight) -> SageWeight:
    return _copied(weight, _element_class(weight.parent(), source, rho_c))


def remembering(weight: SageWeight, parametrisation: Parametrisation, rho_c: SageWeight) -> SageWeight:
    """Return an equal element that knows its parametrisation."""
    if not rho_c:  # the two are the same
        return weight
    element = _computed(weight, parametrisation, rho_c)
    element.parametrisation = parametrisation
    return element
