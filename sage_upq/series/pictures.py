"""The picture of the K-types of a series of rank at most 3."""

from collections import defaultdict

from sage.geometry.polyhedron.constructor import Polyhedron
from sage.matrix.constructor import matrix
from sage.misc.latex import latex
from sage.modules.free_module_element import vector
from sage.plot.graphics import Graphics
from sage.plot.line import line2d
from sage.plot.plot3d.platonic import icosahedron
from sage.plot.plot3d.shapes2 import line3d, text3d
from sage.plot.point import point2d
from sage.plot.text import text
from sage.rings.rational_field import QQ

from sage_upq.aliases import Input, SageGraphics, SagePolyhedron, SageRational, SageVector
from sage_upq.groups.k_type import doubled
from sage_upq.pieces.drawing import colour, filled, framed, linear_form, orthogonal_axes
from sage_upq.regions.kirwan import kirwan_facets
from sage_upq.runtime.limits import TooLargeError
from sage_upq.series.parameter import Parameter
from sage_upq.series.support import cells, chart
from sage_upq.series.tables import table
from sage_upq.vectors import Doubled, Vector, dot

MAX_POINTS = 5000

#: The default picture grows until it has this many K-types, in rank 1, 2 and 3, or this height.
_ENOUGH_POINTS = (10, 45, 120)
_ENOUGH_HEIGHT = 24

_KIRWAN = "#f5c66b"
_SHADES = ("#1f77b4", "#2ca02c", "#9467bd", "#17becf", "#8c564b", "black", "magenta")  # the last: negative


class _View:
    """Orthogonal axes on the ambient space, and a cube in them around the K-types."""

    def __init__(self, parameter: Parameter, counts: dict[Doubled, int]) -> None:
        embedding = parameter.group.coordinates().orthonormal()
        roots = parameter.datum.compact_simple + parameter.system.simple
        self.axes = orthogonal_axes([vector(root.vector) * embedding for root in roots])
        self.labels = [linear_form(row, "mu") for row in self.axes]
        self._projection = embedding * self.axes.transpose()
        self._pairings = [QQ((x, 2)) for x in parameter.twice_labels]
        self.origin = self.place(parameter.lam)
        self._to_coefficients = ~(matrix(root.vector for root in parameter.system.simple) * self._projection)
        self.points = {tuple(self.place(mu)): count for mu, count in counts.items()}
        self.lowest = self.place(parameter.origin)
        ranges = [(min(column), max(column)) for column in zip(self.origin, *self.points)]
        lengths = [float(row.norm()) for row in self.axes]
        room = 1.2 if min(counts.values()) > 0 else 1.7  # a signed picture leaves less of it for the legend
        side = room * max((high - low) / length for (low, high), length in zip(ranges, lengths))
        margins = [int(side * length - (high - low)) // 2 + 1 for (low, high), length in zip(ranges, lengths)]
        self.ranges = [(low - m, high + m) for (low, high), m in zip(ranges, margins)]

    def place(self, twice: Doubled) -> SageVector:
        """Return the position of a doubled weight."""
        return vector(twice) * self._projection / 2

    def clipped(self, inequalities: list[Vector], equations: list[Vector]) -> SagePolyhedron:
        """Return the part of the box that is cut out by forms on the space of (lambda, mu)."""
        rank = len(self._pairings)

        def row(form: Vector) -> list[SageRational]:
            slope = self._to_coefficients * vector(form[rank:])
            return [dot(form, self._pairings) - slope * self.origin, *slope]

        units = matrix.identity(rank).rows()
        box = [side for (low, high), e in zip(self.ranges, units) for side in ([-low, *e], [high, *-e])]
        return Polyhedron(ieqs=box + list(map(row, inequalities)), eqns=list(map(row, equations)), base_ring=QQ)


def _counts(parameter: Parameter, height: int | None, signed: bool) -> dict[Doubled, int]:
    """Return the multiplicities to draw, by doubled parameter."""
    if height is None:
        enough = _ENOUGH_POINTS[parameter.datum.rank - 1] // (2 if signed else 1)
        heights = range(_ENOUGH_HEIGHT)
        height = next((h for h in heights if len(table(parameter, h, None)) >= enough), _ENOUGH_HEIGHT)
    counts = {doubled(k): int(m) for k, m in table(parameter, height, None).items()}
    if len(counts) > MAX_POINTS:
        raise TooLargeError(
            f"this picture is too large: it has {len(counts):,} K-types, and the limit is {MAX_POINTS:,}"
        )
    queue = list(counts) if signed else []
    for mu in queue:
        for root in parameter.datum.compact_simple:
            if (image := root.reflect(mu)) not in counts:
                counts[image] = -counts[mu]
                queue.append(image)
    return counts


def plot_series(parameter: Parameter, height: int | None, signed: bool, options: dict[str, Input]) -> SageGraphics:
    """Draw the K-types up to ``height``."""
    rank = parameter.datum.rank
    if rank > 3:
        raise ValueError(f"K-types can be drawn up to rank 3, not {rank}; try ray(...).plot()")
    if max(map(abs, parameter.lam)) > 10**12:
        raise TooLargeError("lambda is too large to draw: neighbouring K-types would fall on one point")
    space = chart(parameter).space
    view = _View(parameter, _counts(parameter, height, signed))
    kirwan = view.clipped(kirwan_facets(space, parameter.twice_labels), [])
    if rank == 3:
        return _in_space(view, kirwan, [view.clipped(cell.facets, []) for cell in cells(parameter)], options)
    if rank == 1:
        return _on_line(view, kirwan, options)
    compact = [root.coroot for root in space.datum.compact_roots]
    k_walls = [(*form, *(dot(form, root.vector) for root in space.datum.simple)) for form in compact]
    lines, k_lines = ([view.clipped([], [form]) for form in forms] for forms in (space.walls, k_walls))
    return _in_plane(view, kirwan, lines, k_lines, options)


def _on_line(view: _View, kirwan: SagePolyhedron, options: dict[str, Input]) -> SageGraphics:
    ends = [(x, 0) for (x,) in kirwan.vertices_list()]
    picture = line2d(ends, color=_KIRWAN, thickness=8, legend_label="Kirwan polyhedron")
    picture += point2d([(x, m) for (x,), m in view.points.items()], color=colour(0), size=40, legend_label="K-types")
    picture += point2d([(*view.lowest, 1)], color=colour(2), size=90, zorder=5, legend_label="lowest K-type")
    return framed(picture, [f"${latex(view.labels[0])}$", "multiplicity"], options)


def _in_plane(
    view: _View,
    kirwan: SagePolyhedron,
    walls: list[SagePolyhedron],
    k_walls: list[SagePolyhedron],
    options: dict[str, Input],
) -> SageGraphics:
    picture = filled(kirwan, color=_KIRWAN, alpha=0.45, legend_label="Kirwan polyhedron")
    for lines, label, style in (
        (walls, "noncompact walls", {"color": "#999999", "linestyle": "--", "thickness": 0.7}),
        (k_walls, "walls of K", {"color": "black"}),
    ):
        for index, segment in enumerate(line for line in lines if line.dim() == 1):
            picture += line2d(segment.vertices_list(), **style, **({} if index else {"legend_label": label}))
    size = max(20, min(150, 14000 // len(view.points)))
    for sign, label, shade in ((1, "K-types, with multiplicity", "#a9cdea"), (-1, "negative multiplicity", "#f2aeb0")):
        if points := [point for point, m in view.points.items() if m * sign > 0]:
            picture += point2d(points, color=shade, size=size, zorder=4, legend_label=label)
    picture += point2d([view.lowest], color="#6fcf73", size=size * 3 // 2, zorder=5, legend_label="lowest K-type")
    picture += point2d([view.origin], color="black", marker="*", size=70, zorder=5, legend_label=r"$\lambda$")
    if len(view.points) <= 500:
        numbers = (text(str(m), point, color="black", fontsize=7, zorder=6) for point, m in view.points.items())
        picture += sum(numbers, Graphics())
    shape = {"figsize": [7, 7], "aspect_ratio": float(view.axes[0].norm() / view.axes[1].norm())}
    return framed(picture, [f"${latex(label)}$" for label in view.labels], shape | options)


def _in_space(
    view: _View, kirwan: SagePolyhedron, cells: list[SagePolyhedron], options: dict[str, Input]
) -> SageGraphics:
    picture = kirwan.projection().render_solid_3d(color=_KIRWAN, opacity=0.2)
    edges = {tuple(sorted(tuple(v) for v in edge)) for cell in cells for edge in cell.bounded_edges()}
    picture += sum(line3d(edge, color="grey") for edge in edges)

    def ball(centre: SageVector, size: float, shade: str) -> SageGraphics:
        radii = [size * float(high - low) / 95 for low, high in view.ranges]
        return icosahedron(color=shade).scale(radii).translate(tuple(map(float, centre)))

    largest = max(map(abs, view.points.values()))
    width = -(-largest // 6)  # multiplicities to a colour
    bands = defaultdict(list)
    for point, m in view.points.items():
        bands[-1 if m < 0 else (m - 1) // width].append(point)
    legend = [("Kirwan polyhedron", "#c8901e"), ("walls", "grey"), ("lowest K-type", "red")]
    for band, points in sorted(bands.items()):
        shade = _SHADES[band]
        values = f"{band + 1}" if width == 1 else f"{band * width + 1} to {(band + 1) * width}"
        legend.append(("negative" if band < 0 else f"multiplicity {values}", shade))
        picture += sum(ball(point, 1, shade) for point in points)
    picture += ball(view.lowest, 1.6, "red")

    (_, right), (_, back), (bottom, top) = view.ranges
    left = view.ranges[0][0] - (right - view.ranges[0][0]) / 5
    for row, (label, shade) in enumerate(legend):
        picture += text3d(label, (left, back, top - row * (top - bottom) / 12), color=shade)
    picture.aspect_ratio([1 / float(row.norm()) for row in view.axes])
    picture._extra_kwds = {"axes_labels": list(map(str, view.labels)), **options}
    return picture
