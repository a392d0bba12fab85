"""
When a representation of one chamber restricts to a subgroup H by the formula of Duflo and Vargas.

K2 is the product of the simple factors of K whose simple roots are all simple in the chamber, and K1 that of the
others. The *level* of a weight is the sum of its coefficients on the noncompact simple roots. H must hold K1, and its
torus must see the level. Then each level is a finite sum. A tensor product is a restriction from two groups at once.
"""

from collections.abc import Sequence
from typing import NamedTuple

from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from sage.rings.rational_field import QQ

from sage_upq.aliases import SageMatrix, SageRational
from sage_upq.groups.coordinates.base import Coordinates
from sage_upq.groups.coordinates.compact import compact_components, compact_name
from sage_upq.groups.maps.linear import Map
from sage_upq.groups.roots.dynkin import Component
from sage_upq.groups.roots.positive_system import PositiveSystem
from sage_upq.groups.roots.root_datum import RootDatum
from sage_upq.vectors import negated, scaled

CIRCLE_TEXT = "the circle in the centre of K"


class Side(NamedTuple):
    """A chamber of one group, and the restriction of its weights."""

    system: PositiveSystem
    map: Map


def is_in_k2(system: PositiveSystem, factor: Component) -> bool:
    """Tell whether a factor of K has only simple roots of the chamber as its own."""
    return all(sum(system.compact_simple[i].vector) == 1 for i in factor.nodes)


def _on_simple_roots(sides: Sequence[Side], dimension: int) -> SageMatrix:
    """Return the coordinates of H as forms on all the simple roots. The centre of G plays no part."""
    images = [list(map(QQ, own(root.vector))) for system, own in sides for root in system.simple]
    return matrix(QQ, len(images), dimension, images).transpose()


def _combination(rows: SageMatrix, form: Sequence[int]) -> list[SageRational] | None:
    try:
        return list(rows.solve_left(vector(QQ, list(map(int, form)))))
    except ValueError:
        return None


def level_form(sides: Sequence[Side], own: RootDatum) -> list[SageRational] | None:
    """Return a form on H's weights that gives the level of a restricted sum of roots, if there is one."""
    return _combination(_on_simple_roots(sides, own.dimension), [odd for system, _ in sides for odd in system.odd])


def missing_factor(sides: Sequence[Side], own: RootDatum) -> Component | None:
    """
    Return a factor of K1 that H lacks, if there is one.

    H holds a factor if its roots restrict to compact roots of H, and H's torus holds its coroots. The first alone would
    accept a diagonal.
    """
    rows, start = _on_simple_roots(sides, own.dimension), 0
    roots = {root.vector for root in own.compact_roots}
    for system, restriction in sides:
        for factor in compact_components(system.datum):
            for i in [] if is_in_k2(system, factor) else factor.nodes:
                image = restriction(system.datum.compact_simple[i].vector)
                coroot = [*[0] * start, *system.compact_simple[i].coroot]
                coroot += [0] * (rows.ncols() - len(coroot))
                if roots.isdisjoint((image, negated(image))) or _combination(rows, coroot) is None:
                    return factor
        start += system.datum.rank
    return None


def serves(sides: Sequence[Side], own: RootDatum) -> bool:
    """Tell whether the condition holds."""
    return missing_factor(sides, own) is None and level_form(sides, own) is not None


def factor_text(coordinates: Coordinates, factor: Component) -> str:
    """Name a factor of K, by its type and its simple roots."""
    roots = [coordinates.text(scaled(coordinates.datum.compact_simple[i].vector, 2)) for i in factor.nodes]
    listed = f"simple root{'s' if len(roots) > 1 else ''} {', '.join(roots)}{coordinates.style_note()}"
    return f"the factor {compact_name(factor)} of K, with the {listed}"


def needs(coordinates: Coordinates, system: PositiveSystem) -> list[str]:
    """Name what a subgroup must hold, for a chamber."""
    factors = [factor for factor in compact_components(system.datum) if not is_in_k2(system, factor)]
    has_circle = len(system.datum.compact_simple) < system.datum.rank
    return [*(factor_text(coordinates, factor) for factor in factors), *([CIRCLE_TEXT] if has_circle else [])]
