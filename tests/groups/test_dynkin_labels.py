"""Dynkin labels, against what the group prints about K."""

import re
from itertools import pairwise

import pytest
from sage.all import RootSystem, WeylCharacterRing

from sage_upq import DiscreteSeries, KType, RealForm

CLASSICAL = ["U(3,2)", "SU(3,2)", "Sp(1,1)", "Sp(2,3)", "Sp(8,R)", "SO(6,4)", "SO(4,5)", "SO(5,2)", "SO*(8)", "SO(8,1)"]
OTHERS = ["G2(2)", "F4(4)", "F4(-20)", "E6(2)", "E7(7)", "E6(-14)", "SU(2,1) x Sp(1,1)"]


def some_k_types(group):
    return list(DiscreteSeries(group.rho(), group).k_types(14))[-8:]


@pytest.mark.parametrize("name", CLASSICAL)
def test_in_the_coordinates_of_each_factor(name):
    group = RealForm(name)
    factors = re.findall(r"(\w+)\((\d+)\): coordinates? (.*)", repr(group.maximal_compact_subgroup()))
    for k in some_k_types(group):
        weight, expected = group.weight(k.highest_weight()).to_vector(), []
        for family, size, places in factors:
            x = [weight[int(place) - 1] for place in places.split(",")]
            expected += [a - b for a, b in pairwise(x)]
            if family == "Sp":
                expected.append(x[-1])
            elif family == "SO" and int(size) > 2:
                expected.append(2 * x[-1] if int(size) % 2 else x[-2] + x[-1])
        assert k.dynkin_labels() == tuple(expected)


@pytest.mark.parametrize(
    ("name", "style"), [(name, None) for name in OTHERS] + [(name, "coroots") for name in CLASSICAL[1:] + OTHERS]
)
def test_on_the_printed_simple_roots(name, style):
    group = RealForm(name, style=style)
    notes = repr(group.maximal_compact_subgroup()).splitlines()[1:]
    assert all(note.endswith("in fundamental weights") == (style is not None) for note in notes)
    roots = [group.weight(text) for note in notes for text in re.findall(r"\(.*?\)", note.partition(":")[2])]
    for k in some_k_types(group):
        weight = group.weight(k.highest_weight())
        assert k.dynkin_labels() == tuple(weight.scalar(root.associated_coroot()) for root in roots)


@pytest.mark.parametrize("noncompact", [[1, 2, 3, 4, 5], [2, 5], [1, 4, 5]])
def test_along_the_chain_of_a_twisted_unitary_factor(noncompact):
    ring = WeylCharacterRing("A4", style="coroots")
    for k in some_k_types(RealForm("C5", noncompact)):
        assert ring(*k.dynkin_labels()).degree() == k.dimension()


@pytest.mark.parametrize("name", ["Sp(1,1)", "Sp(2,3)", "SO(6,4)", "SO(4,5)", "G2(2)", "F4(4)", "E7(7)"])
def test_labels_name_a_k_type_where_k_is_semisimple(name):
    groups = RealForm(name), RealForm(name, style="coroots")
    for k in some_k_types(groups[0]):
        for group in groups:
            labels = KType(k, group).dynkin_labels()
            assert KType(dynkin_labels=list(labels), group=group) == KType(dynkin_labels=labels) == k
            assert all(KType(dynkin_labels=labels, group=other) == k for other in groups)


def test_the_order_of_a_character_stays():
    k = KType(highest_weight=[5, 1], group="Sp(1,1)")
    assert k.dynkin_labels() == (5, 1)
    assert k.character() == WeylCharacterRing("A1xA1", style="coroots")(1, 5)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"dynkin_labels": [1], "group": "Sp(4,R)"}, "has a centre"),
        ({"dynkin_labels": [0, 1], "group": "G2(2)"}, "finite cover"),
        ({"dynkin_labels": [0, -2], "group": "G2(2)"}, "at least 0"),
        ({"dynkin_labels": [0, 2, 2], "group": "G2(2)"}, "2 coordinates"),
        ({"dynkin_labels": [0, 4]}, "needs group="),
        ({"dynkin_labels": [0, 4], "mu": [1, 1], "group": "G2(2)"}, "one way only"),
        ({"dynkin_labels": RealForm("Sp(1,1)").rho(), "group": "Sp(1,1)"}, "weight of G"),
        ({"dynkin_labels": "e_1 + e_2", "group": "SO(4,1)"}, "list of integers"),
        ({"dynkin_labels": RootSystem("B4").weight_lattice().rho(), "group": "F4(-20)"}, "list of integers"),
        ({"mu": KType([2, 1], "Sp(1,1)").dynkin_labels(), "group": "Sp(1,1)"}, "these are Dynkin labels"),
    ],
)
def test_bad_labels(options, message):
    with pytest.raises(ValueError, match=message):
        KType(**options)
