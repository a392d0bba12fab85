"""Parameters as text, as typed or pasted from a paper, Maple or LaTeX. Text is parsed, never evaluated."""

import re
from itertools import islice
from typing import NamedTuple, NoReturn

from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from sage_upq.reading.alerts import warn
from sage_upq.reading.parsed import AMBIENT, FUNDAMENTAL, Blocks, Combination, Lines, Parenthesised, Parsed
from sage_upq.reading.spelling import doubt, plain_numbers
from sage_upq.runtime.limits import MAX_BITS, MAX_DEPTH, MAX_DIGITS, MAX_RANK, MAX_WEIGHT_ENTRIES, TooLargeError

_TOKEN = re.compile(r"(\s*)((?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|\*\*|\\[a-z]*frac|\\over|[^\W\d]\w*|\S)")
_BASIS_VECTOR = re.compile(f"([{AMBIENT}{FUNDAMENTAL}])([0-9]{{1,6}})")
_CLOSING = {"(": ")", "[": "]", "{": "}", "<": ">"}
_ENDS = ("|", ";", "", *_CLOSING.values())
#: The calls that only wrap a list, in Maple, Sage and NumPy.
_WRAPPERS = ("Vector", "Matrix", "Array", "vector", "matrix", "array")
#: What stands after numbers that are in the style 'coroots'.
IN_FUNDAMENTAL_WEIGHTS = "in fundamental weights"

#: In papers, 2^3 is often the entry 2, three times. A power is suspected of that if its parts are no larger than these.
_MOST_REPEATS = 16
_LARGEST_REPEATED = 99


class _Token(NamedTuple):
    text: str
    #: The white space before it.
    space: str


def parse(text: str, what: str, most: int = MAX_WEIGHT_ENTRIES) -> Parsed:
    """Return the rational, the combination, or the nested lists of at most about ``most`` that ``text`` spells."""
    return _Parser(text, what, most, has_vectors=False).whole()


def parse_list(
    text: str, what: str, most: int = MAX_WEIGHT_ENTRIES, *, has_vectors: bool = False, is_single: bool = False
) -> Parsed:
    """
    Return a list or a combination; one number is a list of one.

    ``has_vectors`` is as in ``plain_numbers``. If a single entry is expected, a power cannot stand for several.
    """
    numbers, style, rest = text.rpartition(IN_FUNDAMENTAL_WEIGHTS)
    is_in_labels = bool(style) and not rest.strip(" .\n")
    parser = _Parser(numbers if is_in_labels else text, what, most, has_vectors)
    parsed = parser.whole()
    if parser.suspect is not None and not is_single:
        base, exponent = parser.suspect
        warn(f"in {what}, {base}^{exponent} is read as a power, not as {exponent} equal entries; write those out")
    if isinstance(_unwrapped(parsed), Combination):
        return _unwrapped(parsed)
    items = parsed if isinstance(parsed, list) else [parsed]
    if is_in_labels:
        return Combination(FUNDAMENTAL, dict(enumerate(map(parser.number, items), 1)), is_whole=True)
    return items


def _unwrapped(value: Parsed) -> Parsed:
    while isinstance(value, Parenthesised) and len(value) == 1:
        value = value[0]
    return value


def _separator(space: str) -> str:
    """Return the widest kind of gap in some white space."""
    return next((gap for gap in "\n\t" if gap in space.replace("\r", "\n")), " ")


class _Parser:
    """
    A recursive descent over this grammar, in which bars or semicolons separate blocks::

        sequence = row {"|" row}        row = entry {"," entry}  or  entry {" " entry}      entry = sum ["\\over" sum]
        sum = product {+- product}      product = power {*/ power}      power = {+-} atom ["^" power]
        atom = number  or  basis vector  or  a sequence in brackets  or  LaTeX's fraction  or  Vector(...) and the like

    A list or a combination of basis vectors may be multiplied or divided by a number, and before it the sign ``*`` may
    be left out. Combinations may also be added.
    """

    def __init__(self, text: str, what: str, most: int, has_vectors: bool) -> None:
        if len(text) > 3 * most and any(islice(_TOKEN.finditer(text), 3 * most, None)):
            raise TooLargeError(f"{what} is too large: the limit on text is about {most:,} entries")
        self._source = text if len(text) <= 60 else text[:57] + "..."
        self._what = what
        if cause := doubt(text):
            self._fail(cause)
        tokens = [_Token(token, space) for space, token in _TOKEN.findall(plain_numbers(text, has_vectors))]
        #: The tokens that are left, last first.
        self._rest = [_Token("", "")] * 2 + tokens[::-1]
        self._depth = 0
        #: The base and the exponent of an entry that may stand for several, and those of the power that was just read.
        self.suspect: tuple[Parsed, Parsed] | None = None
        self._small_power: tuple[Parsed, Parsed] | None = None

    def whole(self) -> Parsed:
        if not (items := self._sequence("")):
            self._fail("it is empty")
        return items[0] if len(items) == 1 else items

    def _fail(self, cause: str) -> NoReturn:
        raise ValueError(f"cannot read {self._what} from {self._source!r}: {cause}")

    def _unexpected(self, wanted: str) -> NoReturn:
        found = self._rest[-1].text
        self._fail(f"expected {wanted}, found {repr(found[:20]) if found else 'the end'}")

    def _take(self, *texts: str) -> str | None:
        return self._rest.pop().text if self._rest[-1].text in texts else None

    def _sequence(self, closing: str) -> list[Parsed]:
        rows, separators = [self._row()], set()
        while separator := self._take("|", ";"):
            separators.add(separator)
            rows.append(self._row())
        if self._take(closing) is None:
            self._unexpected(repr(closing) if closing else "a comma or the end")
        if len(rows) == 1:
            return rows[0] if not closing else list(rows[0])  # in brackets, a line may simply have been too long
        blocks = [row[0] if len(row) == 1 and isinstance(row[0], list) else list(row) for row in rows]
        return Blocks(blocks) if "|" in separators and closing != ">" else blocks  # <2 | -1> is Maple's row vector

    def _row(self) -> list[Parsed]:
        items: list[Parsed] = []
        separators = []
        while self._rest[-1].text not in _ENDS:
            items.append(self._entry())
            if self._take(","):
                separators.append(",")
            elif self._rest[-1].text not in _ENDS:
                if not self._rest[-1].space:
                    self._unexpected("a comma")
                separators.append(_separator(self._rest[-1].space))
        return self._cut_into_lines(items, separators)

    def _cut_into_lines(self, items: list[Parsed], separators: list[str]) -> list[Parsed]:
        """Let line ends part rows, or else tabs, as in text that is pasted from a spreadsheet."""
        widest = next((gap for gap in "\n\t" if gap in separators), None)
        inner = set(separators) - {widest}
        is_flat = not any(isinstance(item, list) for item in items)
        if "," in inner and (len(inner) > 1 or (widest and not is_flat)):
            self._fail("a comma is missing between two entries")
        is_one_row = widest is None or (widest == "\t" and not inner)
        if is_one_row or not is_flat:
            return items
        rows = [[items[0]]]
        for separator, item in zip(separators, items[1:]):
            if separator == widest:
                rows.append([])
            rows[-1].append(item)
        return rows if "," in inner else Lines(rows)

    def _entry(self) -> Parsed:
        value = self._sum()
        self.suspect = self.suspect or self._small_power
        if self._take("\\over"):
            value = self._divided(value, self._sum())
        return value

    def _sum(self) -> Parsed:
        value = self._product()
        while self._rest[-1].text in ("+", "-"):
            if self._rest[-1].space and not self._rest[-2].space and not isinstance(_unwrapped(value), Combination):
                break  # "1 -2" is two entries
            sign = QQ(1 if self._rest.pop().text == "+" else -1)
            value = self._added(_unwrapped(value), _unwrapped(self._times(sign, self._product())))
            self._small_power = None
        return value

    def _added(self, left: Parsed, right: Parsed) -> Parsed:
        if not isinstance(left, Combination) and not isinstance(right, Combination):
            return self._checked(self.number(left) + self.number(right))
        if not (isinstance(left, Combination) and isinstance(right, Combination) and left.basis == right.basis):
            self._fail("a vector can only be added to vectors of the same basis")
        coefficients = dict(left.coefficients)
        for number, coefficient in right.coefficients.items():
            coefficients[number] = self._checked(coefficients.get(number, 0) + coefficient)
        return Combination(left.basis, coefficients)

    def _product(self) -> Parsed:
        value = self._power()
        while (operator := self._take("*", "/")) or self._is_factor_of_vector(value):
            if operator == "/":
                value = self._divided(value, self._power())
            else:
                value = self._times(value, self._power())
                self._small_power = None
        return value

    def _is_factor_of_vector(self, value: Parsed) -> bool:
        """Tell whether a list or a vector follows the number ``value``. With a space, ``(2) (1, 0)`` is two blocks."""
        if isinstance(value if self._rest[-1].space else _unwrapped(value), list | Combination):
            return False
        depth = 0
        for text, _ in reversed(self._rest):
            if _BASIS_VECTOR.fullmatch(text):
                return True
            depth += (text in _CLOSING) - (text in _CLOSING.values())
            if depth <= 0 or text in (",", "|", ";", ""):
                break
        return depth > 0

    def _times(self, left: Parsed, right: Parsed) -> Parsed:
        """Multiply a number with a number, a list or a combination."""
        if isinstance(_unwrapped(right), list | Combination):
            left, right = right, left
        factor = self.number(right)
        if isinstance(left, list):
            return type(left)(self._times(item, factor) for item in left)
        if isinstance(left, Combination):
            return Combination(left.basis, {number: self._times(x, factor) for number, x in left.coefficients.items()})
        return self._checked(left * factor)

    def _divided(self, value: Parsed, divisor: Parsed) -> Parsed:
        return self._times(value, self._raised(self.number(divisor), -1))

    def _power(self) -> Parsed:
        self._depth += 1
        if self._depth > MAX_DEPTH:
            self._fail("it is nested too deeply")
        if sign := self._take("+", "-"):
            value = self._times(QQ(1 if sign == "+" else -1), self._power())
        else:
            value = self._atom()
            self._small_power = None
            if self._take("^", "**"):
                value = self._transposed(value) if self._take("T") else self._with_exponent(self.number(value))
        self._depth -= 1
        return value

    def _with_exponent(self, base: Parsed) -> Parsed:
        exponent = self.number(self._power())
        most_repeats = MAX_RANK if base in (0, 1, -1) else _MOST_REPEATS  # nobody would write 1^20 for 1
        is_small = base.height() <= _LARGEST_REPEATED and base != 10 and 2 <= exponent <= most_repeats
        self._small_power = (base, exponent) if is_small else None
        return self._raised(base, exponent)

    def _transposed(self, value: Parsed) -> Parsed:
        """A row and a column are the same weight."""
        value = _unwrapped(value)
        if not isinstance(value, list) or any(isinstance(item, list) and len(item) > 1 for item in value):
            self._fail("only one row or one column can be transposed")
        return value

    def _atom(self) -> Parsed:
        text = self._rest[-1].text
        if text.endswith("frac") and text.startswith("\\"):
            self._rest.pop()
            return self._divided(self._braced(), self._braced())
        if self._take(*_WRAPPERS):
            return self._wrapped()
        if vector := _BASIS_VECTOR.fullmatch(text):
            self._rest.pop()
            return Combination(vector[1], {int(vector[2]): QQ.one()})
        if text == "{" and self._is_fraction_in_braces():
            return self._braced()
        if opening := self._take(*_CLOSING):
            items = self._sequence(_CLOSING[opening])
            return items if opening in "[<" or isinstance(items, Blocks) else Parenthesised(items)
        if text.isascii() and text.isdigit():
            return self._checked(QQ(ZZ(self._rest.pop().text, 10)))
        if not re.match(r"\.?[0-9]", self._rest[-1].text):
            self._unexpected("a number")
        digits, _, exponent = self._rest.pop().text.lower().partition("e")
        whole, _, decimals = digits.partition(".")
        shift = ZZ(exponent or "0", 10) - len(decimals)
        return self._checked(ZZ(whole + decimals, 10) * self._raised(QQ(10), shift))

    def _is_fraction_in_braces(self) -> bool:
        """Tell whether the next braces hold TeX's ``5 \\over 2``. They then make a number, and not a list of one."""
        depth = 0
        for text, _ in reversed(self._rest):
            depth += (text in _CLOSING) - (text in _CLOSING.values())
            if (depth <= 1 and text in ("\\over", ",", "|", ";", "")) or depth <= 0:
                return text == "\\over"
        return False

    def _wrapped(self) -> Parsed:
        """Read the arguments of a call: a list, perhaps after its size."""
        if not self._take("("):
            self._unexpected("'('")
        *sizes, items = self._sequence(")") or [None]
        if not isinstance(items, list) or not items:
            self._fail("a vector or a matrix must be given by the list of its entries")
        shape = [len(items), len(items[0])] if isinstance(items[0], list) else [len(items)]
        if sizes and sizes not in (shape, [1, *shape], [*shape, 1]):
            self._fail("the size of a vector or a matrix must be that of its list")
        return items

    def _braced(self) -> Parsed:
        if not self._take("{"):
            self._unexpected("'{'")
        return _unwrapped(Parenthesised(self._sequence("}")))

    def number(self, value: Parsed) -> Parsed:
        value = _unwrapped(value)
        if isinstance(value, list):
            self._fail("a list can only be multiplied or divided by a number")
        if isinstance(value, Combination):
            self._fail("a basis vector stands where a number should")
        return value

    def _raised(self, base: Parsed, exponent: Parsed) -> Parsed:
        if exponent not in ZZ:
            self._fail(f"the exponent {exponent} is not an integer")
        if not base and exponent < 0:
            self._fail("it divides by zero")
        self._check_bits(max(1, base.height().nbits() - 1) * abs(exponent))
        return self._checked(base ** ZZ(exponent))

    def _checked(self, value: Parsed) -> Parsed:
        self._check_bits(value.height().nbits())
        return value

    def _check_bits(self, bits: int) -> None:
        if bits > MAX_BITS:
            raise TooLargeError(f"{self._what} is too large: the limit is {MAX_DIGITS:,} digits")
