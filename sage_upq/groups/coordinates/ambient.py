"""The ambient space of K's torus: that of Sage for each factor, one after the other."""

from typing import NamedTuple

from sage.matrix.constructor import matrix
from sage.matrix.special import block_diagonal_matrix, identity_matrix
from sage.rings.rational_field import QQ

from sage_upq.aliases import SageMatrix
from sage_upq.groups.roots.cartan import cartan_type
from sage_upq.groups.roots.forms import Form, Lattice, RealFactor


class Ambient(NamedTuple):
    """Each matrix has a column for each ambient coordinate."""

    #: The forms that give the entries of a weight, and the basis of the weight lattice that is dual to them.
    forms: SageMatrix
    basis: SageMatrix
    #: The forms that must vanish on a weight.
    normals: SageMatrix


def ambient_size(part: RealFactor) -> int:
    """Return the number of the ambient coordinates of a factor."""
    letter, rank = part.torus_type()
    return {"A": rank + 1, "E": 8, "G": 3}.get(letter, rank)


def _of_factor(part: RealFactor) -> Ambient:
    size = ambient_size(part)
    no_normals = matrix(QQ, 0, size)
    if part.has_circle():
        forms = identity_matrix(QQ, size) * (2 if part.lattice is Lattice.SPIN else 1)
        return Ambient(forms, ~forms, no_normals)
    space = cartan_type((part.torus_type(),)).root_system().ambient_space()
    roots = matrix(QQ, [space.simple_root(node + 1).to_vector() for node in part.torus_nodes()])
    coroots = matrix(QQ, [2 * root / root.dot_product(root) for root in roots])
    # Type A's ambient space is that of GL(n), whose centre is ignored. Nothing else may stick out.
    normals = no_normals if part.torus_type()[0] == "A" else roots.right_kernel_matrix()
    return Ambient(coroots, ~(roots * coroots.transpose()) * roots, normals)


def ambient_of(form: Form) -> Ambient:
    """Return the ambient space of a form."""
    first, *others = map(_of_factor, form.parts)
    if not others:
        return first
    return Ambient(*(block_diagonal_matrix(list(blocks), subdivide=False) for blocks in zip(first, *others)))
