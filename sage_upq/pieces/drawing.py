"""What pictures share, and the picture of a ray. Floats appear only here, in what is handed to Sage's graphics."""

from collections.abc import Sequence

from sage.geometry.polyhedron.plot import cyclic_sort_vertices_2d
from sage.matrix.constructor import matrix
from sage.misc.latex import latex
from sage.plot.graphics import Graphics
from sage.plot.line import line2d
from sage.plot.point import point2d
from sage.plot.polygon import polygon2d
from sage.plot.text import text
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from sage_upq.aliases import Input, SageGraphics, SageMatrix, SagePolyhedron, SagePolynomial, SageRational, SageVector
from sage_upq.pieces.piece import Piece
from sage_upq.pieces.quasipolynomial import QuasiPolynomial
from sage_upq.runtime.limits import TooLargeError

MAX_LEGEND_ENTRIES = 12
_MOST_SAMPLES = 150

#: The options of a legend that stands to the right of its picture.
BESIDE = {"loc": "upper left", "bbox_to_anchor": (1.01, 1), "markerscale": 0.7}


def colour(index: int) -> str:
    """Return a colour that differs from those of the neighbouring indices."""
    from matplotlib.colors import TABLEAU_COLORS  # slow to import

    return str([*TABLEAU_COLORS.values()][index % len(TABLEAU_COLORS)])


def orthogonal_axes(vectors: Sequence[SageVector]) -> SageMatrix:
    """Return orthogonal primitive integer rows with the span of ``vectors``; the identity if they span all."""
    rows = matrix(QQ, vectors)
    if rows.rank() == rows.ncols():
        return matrix.identity(QQ, rows.ncols())
    return matrix(QQ, [primitive_row(row) for row in rows.gram_schmidt()[0]])


def primitive_row(row: SageVector) -> SageVector:
    """Scale a Sage vector to coprime integers."""
    return row / QQ.zero().content(row.list())


def linear_form(row: Sequence[SageRational], name: str) -> SagePolynomial:
    """Return a row as a polynomial in name1, name2, ..., for labels."""
    ring = PolynomialRing(QQ, len(row), [f"{name}{j + 1}" for j in range(len(row))])
    return sum(c * x for c, x in zip(row, ring.gens()))


def filled(polygon: SagePolyhedron, **options: Input) -> SageGraphics:
    """Draw a Sage polyhedron of the plane."""
    return polygon2d([vertex.vector() for vertex in cyclic_sort_vertices_2d(polygon.vertices())], **options)


def caption(words: str, place: Input, **options: Input) -> SageGraphics:
    """Write inside the frame. Any text that is not clipped makes Sage crop a legend beside the picture."""
    return text(words, place, clip=True, **({"color": "black"} | options))


def framed(picture: SageGraphics, labels: Sequence[str], options: dict[str, Input], **legend: Input) -> SageGraphics:
    """Put a frame with labelled axes around a picture. By default its legend goes where there is room."""
    picture.set_legend_options(
        **{"loc": "best", **legend}, shadow=False, font_size="small", handlelength=1.5, labelspacing=0.5
    )
    picture._set_extra_kwds({"frame": True, "axes": False, "axes_labels": labels, "axes_labels_size": 1.2, **options})
    return picture


def plot_pieces(
    pieces: Sequence[Piece], conditions: Sequence[str], end: int | None, options: dict[str, Input]
) -> SageGraphics:
    """Draw each piece up to ``t = end`` in its own colour, with dots at the integers if they are few."""
    last_start = pieces[-1].first
    stop = last_start + max(10, last_start // 3) if end is None else end
    picture = Graphics()
    for index, ((formula, first, last), condition) in enumerate(zip(pieces, conditions)):
        if first > stop:
            break
        last = min(last, stop)
        step = (last - first) // _MOST_SAMPLES | 1
        points = [(t, formula(ZZ(t))) for t in sorted({*range(first, last, step), last})]
        if max(abs(x) for point in points for x in point) > 10**300:
            raise TooLargeError("this ray is too large to draw: its values pass 10^300")
        periodic = isinstance(formula, QuasiPolynomial)
        named = f"${latex(formula)}$,  " if not periodic and len(str(formula)) <= 30 else ""
        style = {"color": colour(index)}
        label = {"legend_label": f"{named}${condition}$"} if index < MAX_LEGEND_ENTRIES else {}
        if len(points) > 1 and not periodic:
            picture += line2d(points, thickness=2, **style, **label)
            label = {}
        if stop <= _MOST_SAMPLES or len(points) == 1 or periodic:
            picture += point2d(points, size=18, zorder=5, **style, **label)
    return framed(picture, ["$t$", "multiplicity"], options)
