"""The ways to write a piece of a ray: as a formula, as its values, or class by class."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby

from sage.functions.trig import cos, sin
from sage.misc.latex import latex
from sage.rings.infinity import Infinity
from sage.rings.integer_ring import ZZ
from sage.symbolic.constants import pi
from sage.symbolic.ring import SR

from sage_upq.aliases import SageExpression, SagePolynomial
from sage_upq.pieces.piece import Piece
from sage_upq.pieces.quasipolynomial import classes
from sage_upq.runtime.limits import TooLargeError

#: The most values on one line, and the longest period that is written class by class.
_MOST_VALUES = 12
_MOST_CLASSES = 12
#: Fewer single values than this each have a line.
_LEAST_RUN = 3
MAX_WAVES = 120


def condition(piece: Piece, typeset: bool) -> str:
    """Write the range of a piece."""
    at_most, at_least = (r"\leq", r"\geq") if typeset else ("<=", ">=")
    if piece.last is Infinity:
        return f"t {at_least} {piece.first}"
    if piece.first == piece.last:
        return f"t = {piece.first}"
    return f"{piece.first} {at_most} t {at_most} {piece.last}"


def cases(pieces: Sequence[Piece], typeset: bool) -> Iterator[tuple[str, str]]:
    """Yield pairs of what holds and where. A run of single values is written on few lines."""
    for is_single, group in groupby(pieces, key=lambda piece: piece.first == piece.last):
        run = list(group)
        if not is_single or len(run) < _LEAST_RUN:
            yield from (case for piece in run for case in _cases_of(piece, typeset))
            continue
        for line in (run[start : start + _MOST_VALUES] for start in range(0, len(run), _MOST_VALUES)):
            values = ", ".join(str(piece.polynomial) for piece in line)
            yield values, condition(line[0]._replace(last=line[-1].last), typeset)


def _cases_of(piece: Piece, typeset: bool) -> list[tuple[str, str]]:
    formula, first, last = piece
    show, where, table = latex if typeset else str, condition(piece, typeset), classes(formula)
    determining = len(table) * (formula.degree() + 1 + (len(table) > 1))
    if last is not Infinity and last - first < min(determining, _MOST_VALUES):
        values = [str(formula(ZZ(t))) for t in range(first, last + 1)]
        return [(", ".join(values) if len(set(values)) > 1 else values[0], where)]
    if not 1 < len(table) <= _MOST_CLASSES:
        return [(str(show(formula)), where)]
    residues = defaultdict(list)
    for c, polynomial in enumerate(table):
        residues[polynomial].append(str(c))
    layout = r"{},\ t \equiv {} \pmod{{{}}}" if typeset else "{}, t = {} mod {}"
    return [(str(show(f)), layout.format(where, ", ".join(own), len(table))) for f, own in residues.items()]


def trigonometric(table: Sequence[SagePolynomial], t: SageExpression) -> SageExpression:
    """Return the finite Fourier series that is ``table[t % period]`` at the integers."""
    if (period := len(table)) > MAX_WAVES:
        raise TooLargeError(f"the period {period:,} is too large for one formula: give residue=")
    total = SR.zero()
    for k in range(period // 2 + 1):
        angle, share = 2 * pi * k / period, ZZ(1 if 2 * k % period == 0 else 2) / period
        for wave in (cos, sin):
            terms = (share * wave(angle * c) * polynomial(t) for c, polynomial in enumerate(table))
            total += sum(terms, SR.zero()).expand() * wave(angle * t)
    return total
