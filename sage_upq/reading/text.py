"""Parameters as text, as typed or pasted from a paper, Maple or LaTeX. Text is parsed, never evaluated."""

import re
from typing import Any, NamedTuple, NoReturn

from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from sage_upq.runtime.limits import MAX_BITS, MAX_DIGITS, TooLargeError

_MAX_DEPTH = 40

_SPELLINGS = {
    **dict.fromkeys([0x2010, 0x2011, 0x2012, 0x2013, 0x2212, 0xFE63, 0xFF0D], "-"),
    **dict.fromkeys([0x2044, 0x2215], "/"),
    **dict.fromkeys([0x2223, 0x2502, 0xFF5C], "|"),
    **dict.fromkeys([0xFEFF, 0x200B, 0x2060]),
    0xFF0C: ",",
    0x2254: ":=",
    ord("$"): " ",
}
_REWRITES = [
    (re.compile(pattern), replacement)
    for pattern, replacement in [
        (r"\\(?:mid|vert)\b", "|"),
        (r"\\(?:left|right|middle)\b|\\[,;! ]", " "),
        (r"""(["'])([-+./0-9 ]+)\1""", r"\2"),  # the numbers of our own JSON
        (r"\A(?:>\s*)?\\?[^\W\d][\w{}]*\s*:?=", ""),  # name :=
    ]
]
_TOKEN = re.compile(r"(\s*)((?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|\*\*|\\[dt]?frac|[^\W\d]\w*|\S)")
_CLOSING = {"(": ")", "[": "]"}


class Parenthesised(list):
    """What stood in round brackets. With one item, it may also be read as that item."""


class _Token(NamedTuple):
    text: str
    spaced: bool  # whether white space comes before it


def parse(text: str, what: str) -> Any:
    """Return the rational, or the nested lists of rationals, that ``text`` spells."""
    cleaned = text.translate(_SPELLINGS).strip()
    for pattern, replacement in _REWRITES:
        cleaned = pattern.sub(replacement, cleaned).strip()
    cleaned = re.sub(r"(?<=[\])])\s*[.,]\Z", "", cleaned).rstrip(";:").rstrip()
    parser = _Parser([_Token(token, bool(space)) for space, token in _TOKEN.findall(cleaned)], text, what)
    if not cleaned:
        parser.fail("it is empty")
    items = parser.sequence("")
    return items[0] if len(items) == 1 else items


class _Parser:
    """
    A recursive descent over this grammar, in which bars or semicolons separate blocks::

        sequence = row {"|" row}        row = sum {"," sum}  or  sum {" " sum}
        sum = product {+- product}      product = power {*/ power}      power = {+-} atom ["^" power]
        atom = number  or  "(" sequence ")"  or  "[" sequence "]"  or  "{" sum "}"  or  LaTeX's fraction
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

    def sequence(self, closing: str) -> list[Any]:
        rows = [self._row(closing)]
        while self._take("|", ";"):
            rows.append(self._row(closing))
        if self._take(closing) is None:
            self._unexpected(repr(closing) if closing else "a comma or the end")
        if len(rows) == 1:
            return rows[0]
        return [row[0] if len(row) == 1 and isinstance(row[0], list) else row for row in rows]

    def _row(self, closing: str) -> list[Any]:
        items: list[Any] = []
        separators = set()
        while self._rest[-1].text not in (closing, "|", ";", "", ")", "]"):
            items.append(self._sum())
            if self._take(","):
                separators.add(",")
            elif self._rest[-1].text not in (closing, "|", ";", "", ")", "]"):
                if not self._rest[-1].spaced:
                    self._unexpected("a comma")
                separators.add(" ")
        if len(separators) > 1:
            self.fail("a comma is missing between two entries")
        return items

    def _sum(self) -> Any:
        value = self._product()
        while self._rest[-1].text in ("+", "-"):
            if self._rest[-1].spaced and not self._rest[-2].spaced:
                break  # "1 -2" is two entries
            sign = 1 if self._rest.pop().text == "+" else -1
            value = self._checked(self._number(value) + sign * self._number(self._product()))
        return value

    def _product(self) -> Any:
        value = self._power()
        while operator := self._take("*", "/"):
            factor = self._raised(self._number(self._power()), 1 if operator == "*" else -1)
            value = self._checked(self._number(value) * factor)
        return value

    def _power(self) -> Any:
        self._depth += 1
        if self._depth > _MAX_DEPTH:
            self.fail("it is nested too deeply")
        if sign := self._take("+", "-"):
            value = (1 if sign == "+" else -1) * self._number(self._power())
        else:
            value = self._atom()
            if self._take("^", "**"):
                value = self._raised(self._number(value), self._number(self._power()))
        self._depth -= 1
        return value

    def _atom(self) -> Any:
        if self._take(r"\frac", r"\dfrac", r"\tfrac"):
            return self._checked(self._braced() * self._raised(self._braced(), -1))
        if self._rest[-1].text == "{":
            return self._braced()
        if opening := self._take(*_CLOSING):
            items = self.sequence(_CLOSING[opening])
            return Parenthesised(items) if opening == "(" else items
        if not re.match(r"\.?[0-9]", self._rest[-1].text):
            self._unexpected("a number")
        digits, _, exponent = self._rest.pop().text.lower().partition("e")
        whole, _, decimals = digits.partition(".")
        shift = ZZ(exponent or "0", 10) - len(decimals)
        return self._checked(ZZ(whole + decimals, 10) * self._raised(QQ(10), shift))

    def _braced(self) -> Any:
        if not self._take("{"):
            self._unexpected("'{'")
        return self._number(Parenthesised(self.sequence("}")))

    def _number(self, value: Any) -> Any:
        while isinstance(value, Parenthesised) and len(value) == 1:
            value = value[0]
        if isinstance(value, list):
            self.fail("it does arithmetic on a list")
        return value

    def _raised(self, base: Any, exponent: Any) -> Any:
        if exponent not in ZZ:
            self.fail(f"the exponent {exponent} is not an integer")
        if not base and exponent < 0:
            self.fail("it divides by zero")
        self._check_bits(max(1, base.height().nbits() - 1) * abs(exponent))
        return self._checked(base ** ZZ(exponent))

    def _checked(self, value: Any) -> Any:
        self._check_bits(value.height().nbits())
        return value

    def _check_bits(self, bits: int) -> None:
        if bits > MAX_BITS:
            raise TooLargeError(f"{self._what} is too large: the limit is {MAX_DIGITS:,} digits")
