"""The picture of the K-types of a representation of rank at most 3."""

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from sage.geometry.polyhedron.constructor import Polyhedron
from sage.misc.latex import latex
from sage.modules.free_module_element import vector
from sage.plot.arrow import arrow2d
from sage.plot.graphics import Graphics
from sage.plot.line import line2d
from sage.plot.plot3d.base import Graphics3dGroup
from sage.plot.plot3d.platonic import icosahedron
from sage.plot.plot3d.shapes2 import line3d, text3d
from sage.plot.point import point2d
from sage.rings.rational_field import QQ

from sage_upq.aliases import Input, SageGraphics, SagePolyhedron, SageVector
from sage_upq.pictures.view import Point, Subject, View
from sage_upq.pieces.drawing import BESIDE, caption, colour, filled, framed
from sage_upq.reading.text import IN_FUNDAMENTAL_WEIGHTS
from sage_upq.tables.k_type_table import KTypeTable

_KIRWAN, _ROOTS, _NEGATIVE = "#fbe9c0", "#d62728", "#f2aeb0"

#: From light to dark, so that the order survives printing in grey.
_SHADES = ("#c7e9b4", "#8ed3ba", "#52bcc2", "#2a9ec1", "#2075b3", "#234da0", "#1a2b7d", "#08143f")

#: Rank 3 on paper: the images of the three axes, and the direction towards the eye.
_RIGHT, _UP, _TOWARDS = (QQ((8, 9)), QQ((4, 9)), 0), (QQ((-1, 7)), QQ((2, 7)), QQ((19, 20))), (3, -6, 2)


def check_drawable(rank: int) -> None:
    """Refuse K-types that need more than three dimensions."""
    if rank > 3:
        raise ValueError(f"K-types can be drawn up to rank 3, not {rank}; try ray(...).plot()")


def plot_series(subject: Subject, table: KTypeTable | None, signed: bool, options: dict[str, Input]) -> SageGraphics:
    """Draw the K-types of a table, or by default those around the lowest."""
    view = View(subject, table, signed)
    if subject.group.coordinates().in_fundamental_weights:
        options = {"title": rf"$\mu$ {IN_FUNDAMENTAL_WEIGHTS}"} | options
    return (_on_line, _in_plane, _in_space)[view.rank - 1](view, options)


def _key(view: View) -> list[tuple[str, str, list[Point]]]:
    """Return the label, the colour and the points of each entry of the key."""
    bands = view.bands(len(_SHADES))
    step = max(1, (len(_SHADES) - 1) // max(2, len(bands) - 1))
    key = [(f"multiplicity {values}", shade, points) for (values, points), shade in zip(bands, _SHADES[::step])]
    negative = [point for point, m in view.points.items() if m < 0]
    return [*key, ("negative", _NEGATIVE, negative)] if negative else key


def _lines(segments: Iterable[Sequence[Input]], label: str, **style: Input) -> SageGraphics:
    drawn = (line2d(ends, **style, **({} if j else {"legend_label": label})) for j, ends in enumerate(segments))
    return sum(drawn, Graphics())


def _marks(view: View, seen: Callable[[Input], SageVector], size: int) -> SageGraphics:
    """Draw a ring around the lowest K-type, and the noncompact roots from there."""
    style = {"color": "white", "markeredgecolor": _ROOTS, "size": 2 * size + 40, "zorder": 3}
    picture = point2d(list(map(seen, view.lowest)), legend_label="lowest K-type", **style)
    arrows = [(seen(view.lowest[0]), seen(view.lowest[0] + root)) for root in view.roots]
    picture += _lines(arrows[:1], "noncompact roots", color=_ROOTS)
    return picture + sum(
        (arrow2d(*ends, color=_ROOTS, width=1, arrowsize=2.5, arrowshorten=size**0.5, zorder=5) for ends in arrows),
        Graphics(),
    )


def _on_line(view: View, options: dict[str, Input]) -> SageGraphics:
    picture = point2d(
        [(x, m) for (x,), m in view.points.items()], color=colour(0), size=40, zorder=4, legend_label="K-types"
    )
    if (kirwan := view.kirwan()) is not None:
        picture += _lines([[(x, 0) for (x,) in kirwan.vertices()]], "Kirwan polyhedron", color=_KIRWAN, thickness=8)
    picture += _marks(view, lambda point: vector([*point, 1 if view.roots else view.points[tuple(point)]]), 40)
    return framed(
        picture,
        [f"${latex(view.labels[0])}$", "multiplicity"],
        {"figsize": [7, 2.5], "ymin": min(0, *view.points.values()), "ymax": max(1, *view.points.values()) + 1}
        | options,
        **BESIDE,
    )


def _in_plane(view: View, options: dict[str, Input]) -> SageGraphics:
    picture = Graphics()
    if (kirwan := view.kirwan()) is not None:
        picture += filled(kirwan, color=_KIRWAN, legend_label="Kirwan polyhedron")
    dashed = {"color": "#777777", "linestyle": "--", "thickness": 0.7}
    picture += _lines((wall.vertices_list() for wall in view.walls()), "noncompact walls", **dashed)
    picture += _lines((wall.vertices_list() for wall in view.k_walls()), "walls of K", color="black")
    if view.shows_apex:
        picture += point2d([view.apex], color="black", marker="*", size=90, zorder=5, legend_label=r"$\lambda$")
    side = max(float(high - low) / length for (low, high), length in zip(view.ranges, view.lengths))
    size = int(max(6, min(130, (330 * view.spacing / side) ** 2)))
    picture += _marks(view, vector, size)
    for label, shade, points in _key(view):
        picture += point2d(points, color=shade, size=size, zorder=4, legend_label=label)
        if len(view.points) <= 500 and (size >= 70 or view.is_cut):
            ink = "white" if shade in _SHADES[3:] else "black"
            picture += sum(
                (caption(str(view.points[p]), p, color=ink, fontsize=6.5, zorder=6) for p in points), Graphics()
            )
    shape = {"figsize": [9, 7], "aspect_ratio": view.lengths[0] / view.lengths[1], "axes_pad": 0}
    shape |= dict(zip(("xmin", "xmax", "ymin", "ymax"), (float(end) for ends in view.ranges for end in ends)))
    return framed(picture, [f"${latex(label)}$" for label in view.labels], shape | options, **BESIDE)


class _Solid(Graphics3dGroup):
    """A picture in space. Sage's ray tracer draws no text, so an image file gets a labelled projection instead."""

    on_paper: SageGraphics

    def save(self, filename: Input, **options: Input) -> None:
        if Path(filename).suffix in (".png", ".pdf", ".svg", ".eps", ".pgf") and "viewer" not in options:
            self.on_paper.save(str(filename), **options)
        else:
            super().save(str(filename), **options)

    def save_image(self, filename: Input, **options: Input) -> None:
        (self.save if Path(filename).suffix == ".png" else super().save_image)(filename, **options)


def _edges(polyhedra: Iterable[SagePolyhedron]) -> list[tuple[Point, ...]]:
    return sorted({tuple(sorted(map(tuple, edge))) for one in polyhedra for edge in one.bounded_edges()})


def _in_space(view: View, options: dict[str, Input]) -> SageGraphics:
    def ball(centre: Input, size: float, shade: str) -> SageGraphics:
        radii = [size * float(high - low) / 70 for low, high in view.ranges]
        return icosahedron(color=shade).scale(radii).translate(tuple(map(float, centre)))

    kirwan = view.kirwan()
    walls = _edges(view.k_walls() if kirwan is None else view.cells())
    parts = [line3d(edge, color="grey") for edge in walls]
    parts += [line3d([view.lowest[0], view.lowest[0] + root], color="magenta", thickness=4) for root in view.roots]
    parts += [ball(point, 1.6, _ROOTS) for point in view.lowest]
    legend = [("walls", "grey"), *([("noncompact roots", "magenta")] if view.roots else []), ("lowest K-type", _ROOTS)]
    if kirwan is not None:
        parts.append(kirwan.projection().render_solid_3d(color="#f5c66b", opacity=0.2))
        legend.insert(0, ("Kirwan polyhedron", "#c8901e"))
    (left, right), (_, back), (bottom, top) = view.ranges
    key = _key(view)
    for row, (label, shade) in enumerate(legend + [entry[:2] for entry in key]):
        parts.append(text3d(label, (left - (right - left) / 4, back, top - row * (top - bottom) / 13), color=shade))
    picture = _Solid(parts + [ball(point, 1, shade) for _, shade, points in key for point in points])
    picture.aspect_ratio([1 / length for length in view.lengths])
    picture._extra_kwds = {"axes_labels": list(map(str, view.labels)), **options}
    picture.on_paper = _on_paper(view, kirwan, walls)
    picture.on_paper._extra_kwds |= {key: options[key] for key in ("figsize", "title", "dpi") if key in options}
    return picture


def _on_paper(view: View, kirwan: SagePolyhedron | None, walls: list[tuple[Point, ...]]) -> SageGraphics:
    """Draw a picture of rank 3 in parallel projection, with its box as a cube."""

    def in_cube(point: Input) -> SageVector:
        return vector(QQ, [(x - low) / (high - low) for x, (low, high) in zip(point, view.ranges)])

    def seen(point: Input) -> SageVector:
        return vector([in_cube(point) * vector(axis) for axis in (_RIGHT, _UP)])

    picture = sum(
        (line2d(map(seen, edge), color="#cccccc", thickness=0.6) for edge in _edges([view.box()])), Graphics()
    )
    if kirwan is not None:
        picture += filled(
            Polyhedron(list(map(seen, kirwan.vertices()))), color=_KIRWAN, legend_label="Kirwan polyhedron"
        )
    picture += _lines((list(map(seen, edge)) for edge in walls), "walls", color="#777777", thickness=0.7)
    picture += _marks(view, seen, 30)
    for label, shade, points in _key(view):
        depths: dict[int, list[SageVector]] = {}
        for point in points:
            depths.setdefault(int(4 * in_cube(point) * vector(_TOWARDS)), []).append(seen(point))
        for j, (depth, layer) in enumerate(depths.items()):
            style = {"color": shade, "markeredgecolor": "#555555", "size": 30, "zorder": 4 + depth / 100}
            picture += point2d(layer, **style, **({} if j else {"legend_label": label}))
    (left, right), (front, _), (bottom, _) = view.ranges
    starts = [(left, front, bottom), (right, front, bottom), (left, front, bottom)]
    for axis, (start, outward) in enumerate(zip(starts, [(-0.01, -0.04), (0.04, -0.025), (-0.04, 0)])):
        low, high = view.ranges[axis]
        step = (high - low).ceil() // 5 + 1
        ticks = [(str(x), x, 1, 8) for x in range((low / step).ceil() * step, high.ceil(), step)]
        for label, x, away, size in [*ticks, (f"${latex(view.labels[axis])}$", (low + high) / 2, 2.5, 12)]:
            place = seen([*start[:axis], x, *start[axis + 1 :]]) + away * vector(outward)
            turn = (-9, 33, 90)[axis] if away > 1 else 0
            picture += caption(label, place, fontsize=size, rotation=turn)
    shape = {"frame": False, "aspect_ratio": 1, "figsize": [10, 8], "axes_pad": 0.13}
    return framed(picture, ["", ""], shape, **BESIDE)
