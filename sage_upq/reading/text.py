"""Parameters as text, as typed or pasted from a paper, Maple or LaTeX. Text is parsed, never evaluated."""

import re
from itertools import islice
from typing import Any, NamedTuple, NoReturn

from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from sage_upq.reading.spelling import doubt, plain_numbers
from sage_upq.runtime.limits import MAX_BITS, MAX_DEPTH, MAX_DIGITS, MAX_WEIGHT_ENTRIES, TooLargeError

_TOKEN = re.compile(r"(\s*)((?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|\*\*|\\[a-z]*frac|[^\W\d]\w*|\S)")
_CLOSING = {"(": ")", "[": "]", "{": "}"}
_ENDS = ("|", ";", "", *_CLOSING.values())


#: A Sage rational, or a list of these.
Parsed = Any


class Parenthesised(list):
    """What stood in round brackets or braces. With one item, it may also be read as that item."""


class _Token(NamedTuple):
    text: str
    spaced: bool  # whether white space comes before it


def parse(text: str, what: str, most: int = MAX_WEIGHT_ENTRIES) -> Parsed:
    """Return the rational, or the nested lists of at most about ``most`` rationals, that ``text`` spells."""
    if len(text) > 3 * most and any(islice(_TOKEN.finditer(text), 3 * most, None)):
        raise TooLargeError(f"{what} is too large: the limit on text is about {most:,} entries")
    parser = _Parser([_Token(token, bool(space)) for space, token in _TOKEN.findall(plain_numbers(text))], text, what)
    if cause := doubt(text):
        parser.fail(cause)
    if not (items := parser.sequence("")):
        parser.fail("it is empty")
    return items[0] if len(items) == 1 else items


def _unwrapped(value: Parsed) -> Parsed:
    while isinstance(value, Parenthesised) and len(value) == 1:
        value = value[0]
    return value


class _Parser:
    """
    A recursive descent over this grammar, in which bars or semicolons separate blocks::

        sequence = row {"|" row}        row = sum {"," sum}  or  sum {" " sum}
        sum = product {+- product}      product = power {*/ power}      power = {+-} atom ["^" power]
        atom = number  or  a sequence in brackets of any kind  or  LaTeX's fraction

    A list may be multiplied or divided by a number, and before a list the sign ``*`` may be left out.
    """

    def __init__(self, tokens: list[_Token], source: str, what: str) -> None:
        self._rest = [_Token("", False)] * 2 + tokens[::-1]
        self._source = source if len(source) <= 60 else source[:57] + "..."
        self._what = what
        self._depth = 0

    def fail(self, cause: str) -> NoReturn:
        raise ValueError(f"cannot read {self._what} from {self._source!r}: {cause}")

    def _unexpected(self, wanted: str) -> NoReturn:
        found = self._rest[-1].text
        self.fail(f"expected {wanted}, found {repr(found[:20]) if found else 'the end'}")

    def _take(self, *texts: str) -> str | None:
        return self._rest.pop().text if self._rest[-1].text in texts else None

    def sequence(self, closing: str) -> list[Parsed]:
        rows = [self._row()]
        while self._take("|", ";"):
            rows.append(self._row())
        if self._take(closing) is None:
            self._unexpected(repr(closing) if closing else "a comma or the end")
        if len(rows) == 1:
            return rows[0]
        return [row[0] if len(row) == 1 and isinstance(row[0], list) else row for row in rows]

    def _row(self) -> list[Parsed]:
        items: list[Parsed] = []
        separators = set()
        while self._rest[-1].text not in _ENDS:
            items.append(self._sum())
            if self._take(","):
                separators.add(",")
            elif self._rest[-1].text not in _ENDS:
                if not self._rest[-1].spaced:
                    self._unexpected("a comma")
                separators.add(" ")
        if len(separators) > 1:
            self.fail("a comma is missing between two entries")
        return items

    def _sum(self) -> Parsed:
        value = self._product()
        while self._rest[-1].text in ("+", "-"):
            if self._rest[-1].spaced and not self._rest[-2].spaced:
                break  # "1 -2" is two entries
            sign = 1 if self._rest.pop().text == "+" else -1
            value = self._checked(self._number(value) + sign * self._number(self._product()))
        return value

    def _product(self) -> Parsed:
        value = self._power()
        while (operator := self._take("*", "/")) or self._is_factor_of_list(value):
            factor = self._power()
            value = self._times(value, self._raised(self._number(factor), -1) if operator == "/" else factor)
        return value

    def _is_factor_of_list(self, value: Parsed) -> bool:
        """Tell whether a list follows the number ``value``. With a space, ``(2) (1, 0)`` is two blocks."""
        if isinstance(_unwrapped(value) if not self._rest[-1].spaced else value, list):
            return False
        depth = 0
        for text, _ in reversed(self._rest):
            depth += (text in _CLOSING) - (text in _CLOSING.values())
            if depth <= 0 or text in (",", "|", ";", ""):
                break
        return depth > 0

    def _times(self, left: Parsed, right: Parsed) -> Parsed:
        """Multiply two numbers, or a list and a number."""
        if isinstance(_unwrapped(right), list):
            left, right = right, left
        factor = self._number(right)
        if isinstance(left, list):
            return type(left)(self._times(item, factor) for item in left)
        return self._checked(left * factor)

    def _power(self) -> Parsed:
        self._depth += 1
        if self._depth > MAX_DEPTH:
            self.fail("it is nested too deeply")
        if sign := self._take("+", "-"):
            value = self._times(QQ(1 if sign == "+" else -1), self._power())
        else:
            value = self._atom()
            if self._take("^", "**"):
                value = self._raised(self._number(value), self._number(self._power()))
        self._depth -= 1
        return value

    def _atom(self) -> Parsed:
        text = self._rest[-1].text
        if text.endswith("frac") and text.startswith("\\"):
            self._rest.pop()
            return self._times(self._braced(), self._raised(self._number(self._braced()), -1))
        if opening := self._take(*_CLOSING):
            items = self.sequence(_CLOSING[opening])
            return items if opening == "[" else Parenthesised(items)
        if text.isascii() and text.isdigit():
            return self._checked(QQ(ZZ(self._rest.pop().text, 10)))
        if not re.match(r"\.?[0-9]", self._rest[-1].text):
            self._unexpected("a number")
        digits, _, exponent = self._rest.pop().text.lower().partition("e")
        whole, _, decimals = digits.partition(".")
        shift = ZZ(exponent or "0", 10) - len(decimals)
        return self._checked(ZZ(whole + decimals, 10) * self._raised(QQ(10), shift))

    def _braced(self) -> Parsed:
        if not self._take("{"):
            self._unexpected("'{'")
        return _unwrapped(Parenthesised(self.sequence("}")))

    def _number(self, value: Parsed) -> Parsed:
        if isinstance(value := _unwrapped(value), list):
            self.fail("a list can only be multiplied or divided by a number")
        return value

    def _raised(self, base: Parsed, exponent: Parsed) -> Parsed:
        if exponent not in ZZ:
            self.fail(f"the exponent {exponent} is not an integer")
        if not base and exponent < 0:
            self.fail("it divides by zero")
        self._check_bits(max(1, base.height().nbits() - 1) * abs(exponent))
        return self._checked(base ** ZZ(exponent))

    def _checked(self, value: Parsed) -> Parsed:
        self._check_bits(value.height().nbits())
        return value

    def _check_bits(self, bits: int) -> None:
        if bits > MAX_BITS:
            raise TooLargeError(f"{self._what} is too large: the limit is {MAX_DIGITS:,} digits")
