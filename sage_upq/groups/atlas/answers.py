"""Reading what Atlas prints in answer to ``groups/atlas/query.py``, among whatever else was on the screen."""

import re

from sage_upq.aliases import Input
from sage_upq.groups.atlas.query import MARK, signature
from sage_upq.groups.coordinates.base import Coordinates
from sage_upq.groups.roots.root_datum import RootDatum
from sage_upq.reading.files import read_text
from sage_upq.reading.spelling import plain_characters
from sage_upq.reading.values import brief, read_integer, read_vector
from sage_upq.vectors import Doubled, plus

_TERM = re.compile(r"term ?(-?[0-9]+) ?at ?\[([-0-9, ]*)\] ?;")
_END = re.compile(r"end ?([0-9]+) ?;")


def read_answer(value: Input, coordinates: Coordinates) -> list[tuple[int, Doubled]]:
    """Return the coefficient of each tempered term, and twice the parameter of its lowest K-type."""
    text = plain_characters(read_text(value, "Atlas's answer"))  # it may have been through a word processor
    _, *lines = (line.strip() for line in text.split(MARK))
    if not lines:
        raise ValueError(
            f"this is not Atlas's answer to atlas_query(), nor the name of a file: no line starts with {MARK!r}. "
            "If Atlas printed an error, start it with all.at, and check the name that the query was given"
        )
    if sum(line.startswith("begin") for line in lines) > 1:
        raise ValueError("this text holds several of Atlas's answers: give one at a time")
    first, *others = lines
    if not first.startswith("begin"):
        raise ValueError("Atlas's answer is cut short: its first line is missing")
    if others and not first.replace(" ", "").startswith(f"begin{signature(coordinates)};"):
        raise ValueError(f"this answers the atlas_query() of another group than {coordinates.group.name()}")
    if others and others[0].startswith("mismatch"):
        theirs = others[0].removeprefix("mismatch").partition(";")[0].strip()
        raise ValueError(
            f"Atlas's representation is not one of {coordinates.group}, with its numbering of the roots, "
            f"but of a {theirs}"
        )
    end = _END.match(others[-1]) if others else None
    if end is None:
        raise ValueError("Atlas's answer is cut short: its last line is missing")
    terms = [_read_term(line, coordinates.datum) for line in others[:-1]]
    if len(terms) != int(end[1]):
        raise ValueError(f"Atlas's answer is cut short or damaged: it has {len(terms)} terms, and should have {end[1]}")
    return terms


def _read_term(line: str, datum: RootDatum) -> tuple[int, Doubled]:
    term = _TERM.match(line)
    if term is None:
        raise ValueError(f"Atlas's answer is cut short or damaged, in the line {brief(line)}")
    numbers = [
        read_integer(x, "a weight") for x in read_vector(term[2], "a weight in Atlas's answer", datum.whole.dimension)
    ]
    mu = plus(datum.twice_rho_c, datum.restricted_weight(numbers), 2)
    if datum.k_chamber(mu) != (mu, 1):
        raise ValueError(f"Atlas's answer is damaged: the weight in the line {brief(line)} is not dominant for K")
    return read_integer(term[1], "a coefficient"), mu
