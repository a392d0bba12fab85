"""Between a K-type and its Dynkin labels: the pairings of its highest weight with the simple coroots of K."""

from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from sage_upq.aliases import Input
from sage_upq.groups.coordinates.base import doubled_entries
from sage_upq.groups.coordinates.weights import DynkinLabels
from sage_upq.groups.real_form import RealForm, is_same_group
from sage_upq.reading.values import brief, names_its_basis, read_integer, read_vector
from sage_upq.vectors import Doubled, Form, dot, plus


def _coroots(group: RealForm) -> list[Form]:
    """Return K's simple coroots, in the order in which the group prints K."""
    return [root.coroot for factor in group._compact_factors for root in factor.simple_roots]


def labels_of(mu: Doubled, group: RealForm) -> DynkinLabels:
    """Return the labels of the K-type with this Harish-Chandra parameter. Those of rho_c are all 1."""
    labels = DynkinLabels(ZZ(dot(mu, coroot) // 2 - 1) for coroot in _coroots(group))
    labels.group = group
    return labels


def read_labels(value: Input, group: RealForm) -> Doubled:
    """Return twice the Harish-Chandra parameter of the K-type with these labels."""
    if not isinstance(value, DynkinLabels) and names_its_basis(value, "dynkin_labels"):
        raise ValueError(
            "dynkin_labels= takes a list of integers, not a weight of G: give that as mu or highest_weight="
        )
    if isinstance(value, DynkinLabels) and isinstance(value.group, RealForm) and is_same_group(value.group, group):
        group = value.group  # its style gives their order
    coroots = _coroots(group)
    if len(coroots) < group.root_datum().dimension:
        raise ValueError(f"K of {group.name()} has a centre, which Dynkin labels leave open: give highest_weight=")
    labels = [read_integer(x, "a Dynkin label", least=0) for x in read_vector(value, "dynkin_labels", len(coroots))]
    highest = matrix(QQ, coroots).solve_right(vector(QQ, labels))
    twice = doubled_entries(highest)
    if not group.coordinates().is_integral(twice):
        raise ValueError(
            f"no K-type of {group.name()} has the Dynkin labels {brief(labels)}: they belong to a finite cover of K; "
            "see RealForm.cover()"
        )
    return plus(twice, group.root_datum().twice_rho_c)
