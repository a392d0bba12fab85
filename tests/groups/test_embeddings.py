"""Embeddings, and the lists of symmetric subgroups."""

import pickle

import pytest
from sage.all import WeylCharacterRing, branching_rule, dumps, loads

from sage_upq import Embedding, FiniteDimensionalRepresentation, RealForm, all_discrete_series


def dimension(group):
    datum = group.root_datum()
    return datum.dimension + 2 * len(datum.table)


#: Cartan's list: the symmetric subgroups of a compact group are the K of its real forms. Here by their dimensions.
COMPACT = {
    "SU(2)": [1],
    "U(2)": [1, 2, 3],
    "SU(3)": [3, 4],
    "SU(4)": [6, 7, 9, 10],
    "SU(5)": [10, 12, 16],
    "Sp(3)": [9, 13],
    "SO(7)": [9, 11, 15],
    "SO(10)": [20, 21, 24, 25, 29, 36],
    "G2(-14)": [6],
    "F4(-52)": [24, 36],
    "E6(-78)": [36, 38, 46, 52],
    "E7(-133)": [63, 69, 79],
    "E8(-248)": [120, 136],
}


@pytest.mark.parametrize("name", COMPACT)
def test_cartans_list(name):
    assert sorted({dimension(E.subgroup()) for E in RealForm(name).symmetric_subgroups()}) == COMPACT[name]


@pytest.mark.parametrize(
    "name",
    ["U(2,2)", "SU(3,2)", "SU(2,4)", "Sp(6,R)", "SO(4,4)", "SO(2,5)", "SO*(8)", "G2(2)", "F4(4)", "U(3)"],
)
def test_the_listed_subgroups_pass_the_checks_and_are_saved(name):
    listed = RealForm(name).symmetric_subgroups()
    assert len(set(listed)) == len(listed) > 0
    for embedding in listed:
        assert Embedding(embedding.subgroup(), embedding.group(), embedding.matrix()) is embedding
        assert pickle.loads(pickle.dumps(embedding)) is loads(dumps(embedding)) is embedding


def test_composition_is_that_of_sages_rules():
    first, second = branching_rule("D4", "B3", "symmetric"), branching_rule("B3", "G2", "miscellaneous")
    assert Embedding(first) * Embedding(second) is Embedding(second) * Embedding(first) is Embedding(first * second)
    ring, own = (WeylCharacterRing(name, style="coroots") for name in ("D4", "G2"))
    table = FiniteDimensionalRepresentation(ring(1, 1, 0, 1)).restrict(first * second).components()
    assert sum(m * own(*k.highest_weight()) for k, m in table.items()) == ring(1, 1, 0, 1).branch(own, first * second)
    with pytest.raises(ValueError, match="do not compose"):
        Embedding(first) * Embedding(first)


@pytest.mark.parametrize("name", ["SU(2,1)", "U(1,1)", "SU(3,2)", "SU(4,1)", "SO(4,4)", "SO(4,3)", "Sp(4,R) x SU(2)"])
def test_each_listed_subgroup_serves_a_chamber(name):
    def serves(series, embedding):
        try:
            return bool(series.restrict(embedding).components(0))
        except ValueError:
            return False

    for embedding in RealForm(name).symmetric_subgroups():
        assert any(serves(series, embedding) for series in all_discrete_series(name))
