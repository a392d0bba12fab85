"""A table as text, LaTeX, HTML, CSV and JSON. Each is joined from columns of strings, with no object for a row."""

import csv
import io
import json
from collections.abc import Callable

from numpy.typing import NDArray
from sage.misc.latex import latex

from sage_upq.aliases import SageRational, Weight
from sage_upq.groups.coordinates.weights import GroupWeight, HighestWeight, KParameter, bracketed_latex, weight_text
from sage_upq.reading.text import IN_FUNDAMENTAL_WEIGHTS
from sage_upq.tables.columns import Columns, sage_integers

_WEIGHTS: dict[str, type[GroupWeight]] = {"highest weight": HighestWeight, "parameter": KParameter}
#: Stands for a number in a sample weight, from which the pattern for all the weights of a table is made.
_PLACE = "#"
#: A decimal with more places than this is written as a fraction. No coordinate has such a denominator.
_MOST_PLACES = 11


def _strings(column: NDArray) -> list[str]:
    """Python limits the digits of its own integers in text, and Sage does not."""
    return list(map(str, sage_integers(column) if column.dtype == object else column.tolist()))


def _weight_cells(
    columns: Columns, kind: type[GroupWeight], shape: Callable[[Weight], str], number: Callable[[SageRational], str]
) -> list[str]:
    """Write each weight as ``shape`` would, with its numbers written by ``number``."""
    coordinates = columns.coordinates(kind, number)
    sample = shape(columns.group.coordinates().grouped((_PLACE,) * len(coordinates)))
    return list(map(sample.replace(_PLACE, "%s").__mod__, zip(*coordinates)))


def _cells(
    columns: Columns, shape: Callable[[Weight], str] = weight_text, number: Callable[[SageRational], str] = str
) -> dict[str, list[str]]:
    """Return the cells of each column, by its heading."""
    with columns.making_objects():
        weights = {heading: _weight_cells(columns, kind, shape, number) for heading, kind in _WEIGHTS.items()}
    return weights | {heading: _strings(column) for heading, column in columns.counts().items()}


def _style(columns: Columns) -> str:
    return IN_FUNDAMENTAL_WEIGHTS if columns.group.coordinates().in_fundamental_weights else ""


def as_text(columns: Columns, hidden: int) -> str:
    """Return aligned columns, and a last line if some rows are ``hidden``."""
    padded = []
    for heading, cells in _cells(columns).items():
        width = max(len(heading), max(map(len, cells), default=0))
        pad = str.ljust if heading in _WEIGHTS else str.rjust
        padded.append([pad(cell, width) for cell in [heading, *cells]])
    lines = list(map("  ".join, zip(*padded)))
    if style := _style(columns):
        lines[0] += f"  ({style})"
    if hidden:
        lines.append(f"... and {hidden} more; print() shows them all")
    return "\n".join(lines)


def as_latex(columns: Columns, hidden: int) -> str:
    """Return an array."""
    cells = _cells(columns, bracketed_latex, lambda x: str(latex(x)))
    headings = " & ".join(rf"\text{{{heading}}}" for heading in cells)
    rows = list(map(" & ".join, zip(*cells.values())))
    if hidden:
        rows.append(rf"\text{{and {hidden} more}}")
    if style := _style(columns):
        rows.append(rf"\text{{{style}}}")
    body = "".join(row + " \\\\\n" for row in rows)
    alignment = "".join("l" if heading in _WEIGHTS else "r" for heading in cells)
    return f"\\begin{{array}}{{{alignment}}}\n{headings} \\\\ \\hline\n{body}\\end{{array}}"


def as_html(columns: Columns, hidden: int) -> str:
    """Return a table for a notebook."""
    cells, style = _cells(columns), _style(columns)
    lines = ["".join(f"<th>{heading}</th>" for heading in cells)]
    lines += ["".join(f"<td>{cell}</td>" for cell in row) for row in zip(*cells.values())]
    caption = f"<caption>{style}</caption>" if style else ""
    more = f"<p>and {hidden} more; print() shows them all</p>" if hidden else ""
    return f"<table>{caption}" + "".join(f"<tr>{line}</tr>" for line in lines) + f"</table>{more}"


def _decimal(x: SageRational) -> str:
    """Write a fraction as a decimal if that ends, and else as a formula. A spreadsheet would take 2/3 for a date."""
    places = next((n for n in range(_MOST_PLACES + 1) if 10**n % x.denominator() == 0), None)
    if not places:
        return f"={x}" if places is None else str(x)
    digits = str(abs(x) * 10**places).zfill(places + 1)
    return f"{'-' if x < 0 else ''}{digits[:-places]}.{digits[-places:]}"


def as_csv(columns: Columns, by_coordinate: bool) -> str:
    """Return comma-separated values, with a column for each coordinate or for each weight."""
    if by_coordinate:
        columns.check_room_for_objects()
        cells = {
            f"{heading} {number}": column
            for heading, kind in _WEIGHTS.items()
            for number, column in enumerate(columns.coordinates(kind, _decimal), 1)
        }
        cells |= {heading: _strings(column) for heading, column in columns.counts().items()}
    else:
        cells = _cells(columns)
    stream = io.StringIO()
    writer = csv.writer(stream, lineterminator="\n")
    writer.writerow(cells)
    writer.writerows(zip(*cells.values()))
    return stream.getvalue()


def as_json(columns: Columns) -> str:
    """Return an object with the rows under one key. Every number is a string, so that no reader rounds it."""
    cells = _cells(columns, json.dumps)
    fields = (
        f'"{heading.lower().replace(" ", "_")}": ' + ("%s" if heading in _WEIGHTS else '"%s"') for heading in cells
    )
    rows = ", ".join(map(("{" + ", ".join(fields) + "}").__mod__, zip(*cells.values())))
    style = ', "style": "coroots"' if _style(columns) else ""
    key = "k_types" if columns.twice_rho_n is None else "components"
    return f'{{"{key}": [{rows}]{style}}}'
