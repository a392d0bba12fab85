"""The picture of the chambers of a partition function of rank 2 or 3."""

from sage.geometry.polyhedron.constructor import Polyhedron
from sage.matrix.constructor import matrix
from sage.misc.latex import latex
from sage.modules.free_module_element import vector
from sage.plot.arrow import arrow2d
from sage.plot.graphics import Graphics
from sage.plot.point import point2d
from sage.plot.text import text
from sage.rings.rational_field import QQ

from sage_upq.aliases import Input, SageGraphics, SageVector
from sage_upq.partitions.geometry import chambers
from sage_upq.pieces.drawing import (
    MAX_LEGEND_ENTRIES,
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
    shape: dict[str, Input] = {"axes_pad": 0.15, "figsize": [7, 7]}
    if system.rank == 2:
        axes, radius = span, max(float(v.norm()) for v in vectors) * 1.5
    else:
        height = sum(facet.A() for facet in system.cone.inequalities())
        height = primitive_row(sum(row * (row * height) / (row * row) for row in span))
        axes = orthogonal_axes(matrix(QQ, [*system.lattice.equations, height]).right_kernel_matrix())
        shape["title"] = f"section ${latex(linear_form(height, 'h'))} = 1$"

    def seen(ray: SageVector) -> SageVector:
        return axes * ray * (QQ(radius / float(ray.norm())) if system.rank == 2 else 1 / (height * ray))

    picture, cones = Graphics(), chambers(system)
    for index, cone in enumerate(cones):
        rays = [ray.vector() for ray in cone.rays()]
        corners = [*map(seen, rays)] + ([(0, 0), seen(sum(rays))] if system.rank == 2 else [])
        polygon = Polyhedron(corners)
        label = {"legend_label": f"chamber {index + 1}"} if len(cones) <= MAX_LEGEND_ENTRIES else {}
        picture += filled(polygon, color=colour(index), alpha=0.35, **label)
        picture += filled(polygon, color="grey", fill=False) + text(str(index + 1), polygon.center(), color="black")
    tips = [axes * v if system.rank == 2 else seen(v) for v in vectors]
    picture += point2d(tips, color="black", size=30, zorder=5, legend_label="vectors")
    lift = vector([0, (max(seen(v)[1] for v in vectors) - min(seen(v)[1] for v in vectors)) / 40])
    for v, tip in zip(vectors, tips):
        if system.rank == 2:
            picture += arrow2d((0, 0), tip, color="black", width=1, arrowsize=3)
        picture += text(str(v), seen(v) + lift, color="black", fontsize=8, vertical_alignment="bottom")
    shape["aspect_ratio"] = float(axes[0].norm() / axes[1].norm())
    return framed(picture, [f"${latex(linear_form(row, 'h'))}$" for row in axes], shape | options)
