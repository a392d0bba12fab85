"""The semi-classical questions about one series: its density, its Kirwan polyhedron and its regions."""

from collections.abc import Sequence

from sage.geometry.polyhedron.constructor import Polyhedron
from sage.rings.rational_field import QQ

from sage_upq.aliases import SageExpression, SagePolyhedron, SageRational
from sage_upq.formulas.parameter import Parameter
from sage_upq.kernels.sweep.cost import check_tables
from sage_upq.regions.cells import MAX_REGION_WALLS, MAX_SLICE_COVER_WALLS, cell_around, cover
from sage_upq.regions.chart import Chart, chart_of
from sage_upq.regions.kirwan import kirwan_cone, kirwan_facets
from sage_upq.regions.region import Region
from sage_upq.residues.cones import Cone
from sage_upq.residues.lattice import cleared
from sage_upq.vectors import Doubled, Vector, denominator_of, integer_multiple, negated, plus, scaled, unit


def chart(parameter: Parameter) -> Chart:
    """Return the chart of the chamber of lambda."""
    if network := parameter.total.frame.network:
        check_tables(network)
    return chart_of(parameter.group, parameter.system)


def entries(twice: Doubled) -> list[SageRational]:
    """Return half of a doubled weight."""
    return [QQ(x) / 2 for x in twice]


def labels_on_ray(parameter: Parameter) -> Vector:
    """Return a positive multiple of the labels of lambda that is integral. The cones are the same for all multiples."""
    return integer_multiple(parameter.twice_labels, denominator_of(parameter.twice_labels))


def _cell_towards_lowest(parameter: Parameter, point: Vector, scale: int) -> Vector:
    """Return a generic point just off ``point / scale``, on the way to the lowest K-type."""
    space = chart(parameter).space
    towards = plus(scaled((*parameter.twice_labels, *space.root_sum), scale), point, -2)
    return space.generic(space.nudged(point, integer_multiple(towards, denominator_of(towards))))


def density(parameter: Parameter, mu: Sequence[SageRational], signed: bool) -> SageRational:
    """Return the density at the rational entries ``mu``, moved into K's chamber."""
    multiple, denominator = cleared(mu)
    dominant, sign = parameter.datum.k_chamber(multiple)
    space = chart(parameter).space
    located = chart(parameter).point(entries(parameter.lam), [QQ((x, denominator)) for x in dominant])
    if located is None:
        return QQ.zero()
    point, scale = cleared(located)
    value = space.density(_cell_towards_lowest(parameter, point, scale), point) / scale**space.degree
    return sign * value if signed else value


def kirwan_polyhedron(parameter: Parameter) -> SagePolyhedron:
    """Return the Kirwan polyhedron in the user's coordinates."""
    own = chart(parameter)
    return own.section(kirwan_facets(own.space, labels_on_ray(parameter)), entries(parameter.lam))


def kirwan_relations(parameter: Parameter, any_lambda: bool) -> list[SageExpression]:
    """Return the symbolic relations of the Kirwan polyhedron, or those of the cone that involve mu."""
    own = chart(parameter)
    if not any_lambda:
        facets = kirwan_facets(own.space, labels_on_ray(parameter))
        return own.section_relations(sorted(facets, key=lambda form: sum(map(bool, form))), entries(parameter.lam))
    own.space.check_walls(MAX_REGION_WALLS, "the Kirwan cone")
    facets = [form for form in kirwan_cone(own.space).facets if any(form[own.space.rank :])]
    return own.relations(sorted(facets, key=lambda form: sum(map(bool, own.form(form)))))


def asymptotic_cone(parameter: Parameter) -> SagePolyhedron:
    """Return the recession cone of the Kirwan polyhedron."""
    polyhedron = kirwan_polyhedron(parameter)
    return Polyhedron(vertices=[[0] * polyhedron.ambient_dim()], rays=polyhedron.rays(), base_ring=QQ)


def region(parameter: Parameter, mu: Doubled) -> Region:
    """Return the region at the dominant ``mu``; on a wall, that on the side of the lowest K-type."""
    own = chart(parameter)
    own.space.check_walls(MAX_REGION_WALLS, "a region")
    located = own.point(entries(parameter.lam), entries(mu))
    if located is None:
        raise ValueError(
            "the entries of mu do not sum to those of lambda, so it is in no region; its multiplicity is 0"
        )
    cell = cell_around(own.space, _cell_towards_lowest(parameter, *cleared(located)))
    return Region(parameter.group, parameter.lam, cell.facets)


def cells(parameter: Parameter) -> list[Cone]:
    """Return cones with one formula whose sections at lambda cover the Kirwan polyhedron."""
    own, labels = chart(parameter), labels_on_ray(parameter)
    own.space.check_walls(MAX_SLICE_COVER_WALLS, "a cover of the Kirwan polyhedron")
    size = 2 * len(labels)
    proportional = [
        plus([label * x for x in unit(0, size)], unit(i, size), -labels[0]) for i, label in enumerate(labels)
    ]
    return cover(own.space, kirwan_cone(own.space).cut(*proportional, *map(negated, proportional)), own.formula)
