"""Exact rationals, and lists of them, from whatever a user may hand over. ``what`` names the input in errors."""

import numbers
from collections.abc import Iterable, Mapping, Sequence, Set
from decimal import Decimal
from itertools import islice
from math import isfinite
from typing import Any

import numpy
from sage.rings.integer import Integer
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.rings.real_double import RealDoubleElement
from sage.rings.real_mpfr import RealNumber
from sage.structure.element import Element, InfinityElement
from sage.symbolic.expression import Expression

from sage_upq.reading.text import Parenthesised, parse
from sage_upq.runtime.limits import MAX_BITS, MAX_DIGITS, TooLargeError

MAX_ENTRIES = 10**6

_FLOATS = (float, numpy.floating, RealNumber, RealDoubleElement)


def exact(value: Any) -> Any:
    """Return a Sage rational as a Sage integer if it is one."""
    return value.numerator() if value.denominator() == 1 else value


def brief(value: Any) -> str:
    """Quote a value in an error message, on one short line."""
    text = " ".join(repr(value).split())
    return text if len(text) <= 60 else f"{text[:40]}...{text[-17:]}"


def read_number(value: Any, what: str) -> Any:
    """Return ``value`` as a Sage rational."""
    kind = type(value)
    number = value if kind is Rational else Rational(value) if kind in (int, Integer) else _converted(value, what)
    if number.height().nbits() > MAX_BITS:
        raise TooLargeError(f"{what} is too large: the limit is {MAX_DIGITS:,} digits")
    return number


def _converted(value: Any, what: str) -> Any:
    if isinstance(value, str | Decimal):
        return read_number(parse(str(value), what), what)
    if isinstance(value, Parenthesised) and len(value) == 1:
        return read_number(value[0], what)
    if isinstance(value, _FLOATS):
        return _half_integer(value, what)
    if isinstance(value, Expression):
        if value.is_numeric():
            return read_number(value.pyobject(), what)
    elif isinstance(value, Element) and not isinstance(value, InfinityElement):
        parent = value.parent()
        if hasattr(parent, "characteristic") and parent.is_exact() and not parent.characteristic() and value in QQ:
            return QQ(value)
    elif isinstance(value, numbers.Rational) and not isinstance(value, bool):
        return Rational((int(value.numerator), int(value.denominator)))
    raise ValueError(f"{what} must be made of rational numbers, but {brief(value)} is not one")


def _half_integer(value: Any, what: str) -> Any:
    """Accept a float only if it is an integer or a half, and too small for rounding to have made it one."""
    if isinstance(value, RealNumber):
        precision = value.prec()
    else:
        precision = numpy.finfo(value.dtype).nmant + 1 if isinstance(value, numpy.floating) else 53
    advice = "give an integer, a Fraction, a Sage rational or a string such as '5/2'"
    if not isfinite(float(value)) or abs(float(value)) >= 2 ** (min(precision, 53) - 1):
        raise ValueError(f"the float {brief(value)} in {what} is not finite or too large to be exact; {advice}")
    number = value.exact_rational() if isinstance(value, RealNumber) else Rational(value.as_integer_ratio())
    if number.denominator() > 2:
        raise ValueError(f"the float {brief(value)} in {what} is not exactly an integer or a half; {advice}")
    return number


def read_integer(value: Any, what: str, least: int | None = None) -> int:
    """Return ``value`` as an integer, which is at least ``least`` if that is given."""
    number = read_number(value, what)
    if number.denominator() != 1:
        raise ValueError(f"{what} must be an integer, not {brief(number)}")
    if least is not None and number < least:
        raise ValueError(f"{what} must be at least {least}, not {brief(number)}")
    return int(number)


def is_list(value: Any) -> bool:
    """Tell whether ``value`` holds items in an order."""
    if type(value) in (list, tuple):
        return True
    if isinstance(value, Element):
        return hasattr(value, "to_ambient") or hasattr(value, "rows") or hasattr(value, "dot_product")
    if isinstance(value, numpy.ndarray):
        return value.ndim > 0
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | bytearray | Mapping | Set)


def read_list(value: Any, what: str) -> list[Any]:
    """Return the items of ``value``, not yet read. A weight of Sage's gives its ambient coordinates."""
    if type(value) in (list, tuple):
        return list(value)
    if isinstance(value, str):
        parsed = parse(value, what)
        return parsed if isinstance(parsed, list) else [parsed]
    if not is_list(value):
        raise ValueError(f"{what} must be a list, not {brief(value)}")
    if hasattr(value, "to_ambient"):
        return list(value.to_ambient().to_vector())
    items = list(islice(value, MAX_ENTRIES + 1))
    if len(items) > MAX_ENTRIES:
        raise TooLargeError(f"{what} is too large: the limit is {MAX_ENTRIES:,} entries")
    return items


def read_vector(value: Any, what: str, length: int | None = None) -> list[Any]:
    """Return ``value`` as a list of Sage rationals, of the given ``length`` if there is one."""
    entries = [read_number(entry, what) for entry in read_list(value, what)]
    if length is not None and len(entries) != length:
        raise ValueError(f"{what} must have {length} coordinates, not {len(entries)}")
    return entries


def read_choice(value: Any, what: str, choices: Sequence[str]) -> str | None:
    """Return ``value``, which must be None or one of ``choices``."""
    if value is not None and not (isinstance(value, str) and value in choices):
        raise ValueError(f"{what} must be one of {', '.join(map(repr, choices))}, not {brief(value)}")
    return value
