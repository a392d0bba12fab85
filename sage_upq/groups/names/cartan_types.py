"""Reading Cartan types. Sage's ``CartanType`` evaluates parts of a string, so text is parsed here."""

import re

from sage.combinat.root_system.cartan_type import CartanType_abstract
from sage.combinat.root_system.root_system import RootSystem

from sage_upq.aliases import Input
from sage_upq.groups.roots.cartan import Factors
from sage_upq.reading.spelling import plain_name
from sage_upq.reading.values import brief, is_too_deep, read_integer
from sage_upq.runtime.limits import check_rank

_RANKS = {"A": (1, None), "B": (1, None), "C": (1, None), "D": (2, None), "E": (6, 8), "F": (4, 4), "G": (2, 2)}
_FACTOR = r"([A-G])([0-9]{1,6})"


def is_cartan_text(text: str) -> bool:
    """Tell whether ``text`` has the form of ``B3`` or ``A1xG2``."""
    return re.fullmatch(rf"{_FACTOR}(X{_FACTOR})*", _normalised(text)) is not None


def _normalised(text: str) -> str:
    return re.sub(r"[\[\]'\",]", "", plain_name(text)).upper()


def read_factors(value: Input) -> Factors:
    """Read a finite Cartan type: ``'B3'``, ``['B', 3]``, a list of those, or Sage's type or root system."""
    factors = tuple(_factors(value))
    for letter, rank in factors:
        least, most = _RANKS.get(letter, (1, 0))
        if rank < least or (most is not None and rank > most):
            raise ValueError(f"there is no finite root system of type {letter}{rank}")
    check_rank(sum(rank for _, rank in factors))
    return factors


def _factors(value: Input) -> list[tuple[str, int]]:
    if isinstance(value, str) and is_cartan_text(value):
        return [(letter, int(rank)) for letter, rank in re.findall(_FACTOR, _normalised(value))]
    if isinstance(value, RootSystem):
        return _factors(value.cartan_type())
    if isinstance(value, CartanType_abstract):
        if hasattr(value, "component_types"):
            return _factors(list(value.component_types()))
        if value.is_finite() and is_cartan_text(str(value)):
            return _factors(str(value))
    elif isinstance(value, list | tuple) and value and not is_too_deep(value):
        if len(value) == 2 and isinstance(value[0], str) and len(value[0]) == 1:
            return [(value[0].upper(), read_integer(value[1], "the rank"))]
        if all(isinstance(part, list | tuple | CartanType_abstract) or is_cartan_text(str(part)) for part in value):
            return [factor for part in value for factor in _factors(part)]
    raise ValueError(f"{brief(value)} is not a finite Cartan type in Bourbaki's numbering, such as ['B', 3]")
