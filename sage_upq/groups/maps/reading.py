"""Between a map on the entries of two groups, and a matrix in the user's coordinates or Sage's branching rule."""

from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from sage.rings.rational_field import QQ

from sage_upq.aliases import Input, SageMatrix
from sage_upq.groups.coordinates.ambient import ambient_of
from sage_upq.groups.coordinates.base import Coordinates
from sage_upq.groups.maps.linear import Map, Subform
from sage_upq.groups.names.cartan_types import read_factors
from sage_upq.groups.roots.forms import Form, Lattice, RealFactor
from sage_upq.reading.values import is_list, read_rows, read_vector


def read_map(value: Input, group: Coordinates, subgroup: Coordinates) -> Map:
    """Read a matrix by its rows. One row needs no brackets of its own."""
    basis, height = group.embedding(), subgroup.embedding().ncols()
    rows = read_rows(value, "the matrix") if is_list(value) or isinstance(value, str) else [value]
    if not any(is_list(row) or isinstance(row, str) for row in rows):
        rows = [rows] if basis.ncols() > 1 else [[x] for x in rows]
    if len(rows) != height:
        raise ValueError(f"the matrix must have a row for each of the {height} coordinates of H, not {len(rows)}")
    given = matrix(QQ, [read_vector(row, "a row of the matrix", basis.ncols()) for row in rows])
    return Map.of(zip(*(subgroup.read(list(given * weight), "the restriction of a weight") for weight in basis)))


def user_matrix(restriction: Map, group: Coordinates, subgroup: Coordinates) -> SageMatrix:
    """Undo that. Where G's coordinates are more than its entries, the matrix is 0 across their span."""
    to_entries = group.embedding().pseudoinverse(algorithm="exact").transpose()
    return subgroup.embedding().transpose() * restriction.matrix() * to_entries


def rule_subform(rule: Input, form: Form) -> Subform:
    """Return the subgroup of a branching rule. In U(n), factors of type A keep their centres if the rule does."""
    if read_factors(rule.Rtype()) != form.factors or not all(part.rank for part in form.parts):
        own = "x".join(f"{letter}{rank}" for letter, rank in form.factors)
        raise ValueError(
            f"this branching rule is for the type {rule.Rtype()}, and not for this group, of the type {own}"
        )
    if form.noncompact or not form.has_equal_rank():
        raise ValueError("a branching rule is for compact groups: give the subgroup's name, or an Embedding")
    images = matrix(QQ, [vector(QQ, list(rule(list(weight)))) for weight in ambient_of(form).basis]).transpose()
    factors = read_factors(rule.Stype())
    has_centres = form.has_centre() and all(letter == "A" for letter, _ in factors) and images.rank() == images.nrows()
    lattice = Lattice.GENERAL if has_centres else Lattice.SIMPLY_CONNECTED
    own_form = Form(tuple(RealFactor(letter, rank, lattice=lattice) for letter, rank in factors))
    return Subform(own_form, Map.of(ambient_of(own_form).forms * images))
