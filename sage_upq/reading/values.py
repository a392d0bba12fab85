"""Exact rationals, and lists of them, from whatever a user may hand over. ``what`` names the input in errors."""

import numbers
import re
from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from decimal import Decimal
from functools import wraps
from itertools import islice
from math import isfinite
from typing import ParamSpec, TypeVar

import numpy
from sage.combinat.composition import Composition
from sage.combinat.integer_vector import IntegerVector
from sage.matrix.constructor import matrix
from sage.rings.integer import Integer
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.rings.real_double import RealDoubleElement
from sage.rings.real_mpfr import RealNumber
from sage.structure.element import Element, InfinityElement
from sage.symbolic.expression import Expression

from sage_upq.aliases import Input, SageRational
from sage_upq.reading.parsed import AMBIENT, Blocks, Combination, Lines, Parenthesised
from sage_upq.reading.text import parse, parse_list
from sage_upq.runtime.limits import MAX_BITS, MAX_DEPTH, MAX_DIGITS, MAX_WEIGHT_ENTRIES, TooLargeError

P = ParamSpec("P")
T = TypeVar("T")

_FLOATS = (float, numpy.floating, RealNumber, RealDoubleElement)


class SelfDescribing:
    """A list of numbers that knows what they mean, and so is never taken for a row of a matrix."""


def exact(value: SageRational) -> SageRational:
    """Return a Sage rational as a Sage integer if it is one."""
    return value.numerator() if value.denominator() == 1 else value


def is_too_deep(value: Input) -> bool:
    """Tell whether lists are nested in ``value`` deeper than anything that the package reads."""
    level = [value]
    for _ in range(MAX_DEPTH):
        level = list({id(x): x for item in level if isinstance(item, list | tuple) for x in item}.values())
    return bool(level)


def naming_decimal_commas(read: Callable[P, T]) -> Callable[P, T]:
    """Make a reader say so, if it refuses text that seems to have a decimal comma."""

    @wraps(read)
    def hinting(*args: P.args, **options: P.kwargs) -> T:
        try:
            return read(*args, **options)
        except ValueError as error:
            found = isinstance(args[0], str) and re.search(r"([0-9]{1,20}),(50*)(?![0-9./])", args[0][:1000])
            if not found or "decimal comma" in str(error):
                raise
            raise type(error)(f"{error}; if {found[0]} has a decimal comma, write {found[1]}.5") from None

    return hinting


def brief(value: Input) -> str:
    """Quote a value in an error message, on one short line."""
    if is_too_deep(value):
        return "a list that is nested too deeply"
    # Python refuses to write out its own long integers, unless Sage has lifted that limit, as 9.5 has not.
    text = " ".join(repr(Integer(value) if type(value) is int else value).split())
    return text if len(text) <= 60 else f"{text[:40]}...{text[-17:]}"


def read_number(value: Input, what: str) -> SageRational:
    """Return ``value`` as a Sage rational."""
    kind = type(value)
    number = value if kind is Rational else Rational(value) if kind in (int, Integer) else _converted(value, what)
    if number.height().nbits() > MAX_BITS:
        raise TooLargeError(f"{what} is too large: the limit is {MAX_DIGITS:,} digits")
    return number


@naming_decimal_commas
def _converted(value: Input, what: str) -> SageRational:
    if isinstance(value, str | Decimal):
        return read_number(parse(str(value), what), what)
    if is_bracketed_number(value):
        return read_number(value[0], what)
    if isinstance(value, Combination):
        raise ValueError(f"{what} has a basis vector where a number should stand")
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


def _half_integer(value: Input, what: str) -> SageRational:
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


def read_integer(value: Input, what: str, least: int | None = None) -> int:
    """Return ``value`` as an integer, which is at least ``least`` if that is given."""
    number = read_number(value, what)
    if number.denominator() != 1:
        raise ValueError(f"{what} must be an integer, not {brief(number)}")
    if least is not None and number < least:
        raise ValueError(f"{what} must be at least {least}, not {brief(number)}")
    return int(number)


def is_bracketed_number(value: Input) -> bool:
    """Tell whether ``value`` was typed like ``(3)``, which is both a number and a list."""
    return isinstance(value, Parenthesised) and len(value) == 1


def _is_foreign_matrix(value: Input) -> bool:
    """Tell whether ``value`` is a matrix such as SymPy's, which gives its rows only by ``tolist``."""
    return not isinstance(value, Iterable) and hasattr(value, "tolist") and bool(getattr(value, "shape", ()))


def is_list(value: Input) -> bool:
    """Tell whether ``value`` holds items in an order."""
    if type(value) in (list, tuple):
        return True
    if isinstance(value, Composition | IntegerVector):
        return True
    if isinstance(value, Element):
        return hasattr(value, "to_ambient") or hasattr(value, "rows") or hasattr(value, "dot_product")
    if isinstance(value, numpy.ndarray):
        return value.ndim > 0
    if _is_foreign_matrix(value):
        return True
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | bytearray | Mapping | Set)


def read_list(value: Input, what: str, most: int = MAX_WEIGHT_ENTRIES) -> list[Input]:
    """
    Return the items of ``value``, not yet read. Text and iterators may have ``most`` of them.

    A weight of Sage's gives its ambient coordinates. Only the ambient space itself has a centre.
    """
    if isinstance(value, Blocks | Lines):
        return value
    if type(value) in (list, tuple):
        return list(value)
    if isinstance(value, str):
        parsed = parse_list(value, what, most)
        if isinstance(parsed, Combination):
            raise ValueError(f"{what} is written in a basis, so the group must be named")
        return parsed
    if not is_list(value):
        raise ValueError(f"{what} must be a list, not {brief(value)}")
    if hasattr(value, "to_ambient"):
        point, space = value.to_ambient().to_vector(), value.to_ambient().parent()
        if value.parent() is not space:
            roots = matrix(QQ, [space.simple_root(i).to_vector() for i in space.index_set()])
            point = (roots * roots.T).solve_right(roots * point) * roots
        return list(point)
    if isinstance(value, numpy.matrix):  # its rows are matrices again
        value = value.view(numpy.ndarray)
    elif _is_foreign_matrix(value):
        value = value.tolist()
    try:
        iterator = iter(value)
    except TypeError:  # PARI's numbers claim to be iterable
        raise ValueError(f"{what} must be a list, not {brief(value)}") from None
    items = list(islice(iterator, most + 1))
    if len(items) > most:
        raise TooLargeError(f"{what} is too large: the limit is {most:,} entries")
    return items


def _is_one_row(items: list[Input]) -> bool:
    if len(items) != 1 or isinstance(items[0], SelfDescribing) or hasattr(items[0], "to_ambient"):
        return False
    return is_list(items[0])


def names_its_basis(value: Input, what: str) -> bool:
    """Tell whether ``value`` is a weight by its form, and not only a list of numbers."""
    if isinstance(value, str):
        return isinstance(parse_list(value, what), Combination)
    return isinstance(value, SelfDescribing) or hasattr(value, "to_ambient")


def read_rows(value: Input, what: str, most: int = MAX_WEIGHT_ENTRIES) -> list[Input]:
    """Like ``read_list``, for something that has rows. In text they may be lines, and brackets may be doubled."""
    items = read_list(value, what, most)
    if isinstance(items, Lines):
        return items.rows
    if _is_one_row(items):
        inner = read_list(items[0], what, most)
        return inner if inner and all(map(is_list, inner)) else [inner]
    return items


def without_outer_row(items: list[Input], what: str) -> list[Input]:
    """Return the entries of a matrix of one row, or else the ``items`` themselves."""
    return read_list(items[0], what) if _is_one_row(items) else items


def without_inner_rows(items: list[Input], what: str) -> list[Input]:
    """Return the entries of a matrix of one column, or else the ``items`` themselves."""
    if len(items) == 1 or isinstance(items, Blocks) or not all(map(is_list, items)):
        return items
    rows = [read_list(item, what) for item in items]
    return [row[0] for row in rows] if all(len(row) == 1 for row in rows) else rows


@naming_decimal_commas
def read_vector(value: Input, what: str, length: int | None = None) -> list[SageRational]:
    """Return a list, a row or a column as Sage rationals, ``length`` of them if that is given. One needs no list."""
    if isinstance(value, str) and length is not None:
        value = parse_list(value, what, is_single=length == 1)
        if isinstance(value, Combination):
            if value.basis != AMBIENT:
                raise ValueError(f"{what} is in fundamental weights, but there is no group to have them")
            return value.listed(length, what)
    items = [value] if length == 1 and not is_list(value) else read_list(value, what)
    items = without_inner_rows(without_outer_row(items, what), what)
    if len(items) > MAX_WEIGHT_ENTRIES:
        raise TooLargeError(f"{what} is too large: the limit is {MAX_WEIGHT_ENTRIES:,} entries")
    if length is not None and len(items) != length and not any(map(is_too_deep, items)):
        raise ValueError(f"{what} must have {length} coordinates, not {len(items)}")
    return [read_number(entry, what) for entry in items]


def read_nodes(value: Input, what: str, each: str) -> list[int]:
    """Return a list or a set of integers in order, each once."""
    items = value if isinstance(value, set | frozenset) else read_list(value, what)
    return sorted({read_integer(item, each) for item in items})


def read_choice(value: Input, what: str, choices: Sequence[str]) -> str | None:
    """Return ``value``, which must be None or one of ``choices``."""
    if value is not None and not (isinstance(value, str) and value in choices):
        raise ValueError(f"{what} must be one of {', '.join(map(repr, choices))}, not {brief(value)}")
    return value


def is_number_zero(value: Input) -> bool:
    """Tell whether ``value`` is the number 0, which stands for the zero weight of any group."""
    return value.strip() == "0" if isinstance(value, str) else not is_list(value) and bool(value == 0)
