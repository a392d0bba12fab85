"""The picture of the chambers of a partition function of rank 2 or 3."""

from sage.geometry.polyhedron.constructor import Polyhedron
from sage.matrix.constructor import matrix
from sage.misc.latex import latex
from sage.modules.free_module_element import vector
from sage.plot.arrow import arrow2d
from sage.plot.graphics import Graphics
from sage.plot.point import point2d
from sage.rings.rational_field import QQ

from sage_upq.aliases import Input, SageGraphics, SageVector
from sage_upq.partitions.geometry import chambers
from sage_upq.pieces.drawing import (
    BESIDE,
    MAX_LEGEND_ENTRIES,
    caption,
    colour,
    filled,
    framed,
    linear_form,
    orthogonal_axes,
    primitive_row,
)
from sage_upq.residues.system import VectorSystem


def plot_chambers(system: VectorSystem, options: dict[str, Input]) -> SageGraphics:
    """Draw the chambers: as sectors in rank 2, and in rank 3 as polygons in a cross-section of the cone."""
    if system.rank not in (2, 3):
        raise ValueError(f"chambers can be drawn in rank 2 and 3, but these vectors have rank {system.rank}")
    vectors = [vector(QQ, v) for v in dict.fromkeys(system.vectors)]
    span = orthogonal_axes(vectors)
    shape: dict[str, Input] = {"axes_pad": 0.22, "figsize": [9, 7]}
    if system.rank == 2:
        axes, radius = span, max(float(v.norm()) for v in vectors) * 1.5
        labels = [f"${latex(linear_form(row, 'h'))}$" for row in axes]
    else:
        height = sum(facet.A() for facet in system.cone.inequalities())
        height = primitive_row(sum(row * (row * height) / (row * row) for row in span))
        axes = orthogonal_axes(matrix(QQ, [*system.lattice.equations, height]).right_kernel_matrix())
        shape["frame"], labels = False, ["a cross-section of the cone", " "]
    lengths = [float(row.norm()) for row in axes]
    if system.rank == 3 and system.cone.n_rays() == 3:  # make the triangle equilateral
        edges = matrix(QQ, [ray.vector() / (height * ray.vector()) for ray in system.cone.rays()])
        axes, lengths = matrix([[-1, 0, 1], [-1, 2, -1]]) * ~(edges * edges.T) * edges, [2**0.5, 6**0.5]

    def seen(ray: SageVector) -> SageVector:
        return axes * ray * (QQ(radius / float(ray.norm())) if system.rank == 2 else 1 / (height * ray))

    picture, cones = Graphics(), chambers(system)
    for index, cone in enumerate(cones):
        rays = [ray.vector() for ray in cone.rays()]
        corners = [*map(seen, rays)] + ([(0, 0), seen(sum(rays))] if system.rank == 2 else [])
        polygon = Polyhedron(corners)
        label = {"legend_label": f"chamber {index + 1}"} if len(cones) <= MAX_LEGEND_ENTRIES else {}
        picture += filled(polygon, color=colour(index), alpha=0.35, **label)
        picture += filled(polygon, color="grey", fill=False) + caption(str(index + 1), polygon.center())
    tips = [axes * v if system.rank == 2 else seen(v) for v in vectors]
    picture += point2d(tips, color="black", size=30, zorder=5, legend_label="vectors")
    centre = sum(map(seen, vectors)) / len(vectors) if system.rank == 3 else vector([0, 0])
    for v, tip in zip(vectors, tips):
        if system.rank == 2:
            picture += arrow2d((0, 0), tip, color="black", width=1, arrowsize=3)
        away = seen(v) - centre or vector([0, -4])
        x, y = (float(entry) / length for entry, length in zip(away, lengths))
        sides = {
            "horizontal_alignment": "center" if 3 * abs(x) <= abs(y) else "left" if x > 0 else "right",
            "vertical_alignment": "center" if 3 * abs(y) < abs(x) else "bottom" if y > 0 else "top",
        }
        picture += caption(_name(v), seen(v) + away / 25, fontsize=11, zorder=6, **sides)
    shape["aspect_ratio"] = lengths[0] / lengths[1]
    return framed(picture, labels, shape | options, **BESIDE)


def _name(v: SageVector) -> str:
    """Return a vector as a combination of the basis, if that is short."""
    return f"${latex(linear_form(v, 'e'))}$" if v.hamming_weight() <= 2 < len(v) else str(v)
