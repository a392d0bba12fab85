"""The Gelfand-Kirillov dimension. ``test_aq_module.py`` has Atlas's values in equal rank."""

from random import Random

import pytest

from sage_upq import AqModule, all_aq_modules
from sage_upq.arrays import integer_array
from sage_upq.invariants import gelfand_kirillov
from sage_upq.invariants.gelfand_kirillov import by_ranks
from sage_upq.invariants.generic_rank import proved_rank

from oracles import load

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


@pytest.mark.parametrize("case", load("atlas_dimensions.jsonl"), ids=lambda case: case["group"])
def test_atlas(case):
    for xi, dimension in case["dimensions"]:
        assert AqModule(xi, 0, case["group"], style="coroots").gelfand_kirillov_dimension() == dimension


@pytest.mark.parametrize("name", ["U(3,3)", "SU(2,5)", "U(5,4)"])
def test_jordan_types_against_ranks(name):
    modules = all_aq_modules(name)[1:]
    for module in Random(name).sample(modules, 60):
        assert module.gelfand_kirillov_dimension() == by_ranks(module._parameter)


@pytest.mark.parametrize("name", ["SL(4,C)", "Sp(6,C)", "G2(C)", "F4(C)"])
def test_a_complex_group_gives_a_richardson_orbit(name):
    for module in all_aq_modules(name):
        assert module.gelfand_kirillov_dimension() == 2 * module.cohomological_degree()


def test_large_unitary_groups():
    """A generic series has the dimension of G's nilradical, and a holomorphic one that of p+."""
    assert AqModule([(1, 0), (0, 1)] * 50).gelfand_kirillov_dimension() == 100 * 99 // 2
    assert AqModule([(16, 0), (0, 16)]).gelfand_kirillov_dimension() == 256


def test_a_point_whose_tangent_space_holds_v_need_not_be_generic():
    """Here V is the symmetric matrices of size 2k with a zero corner of size k. Most are invertible."""
    for k in (2, 3, 4):
        assert AqModule([1] * k + [0] * k, 0, f"Sp({4 * k},R)").gelfand_kirillov_dimension() == k * (2 * k + 1)


def test_a_rank_is_proved_or_left_open():
    def skew(size, i, j):
        return integer_array([[((a, b) == (i, j)) - ((a, b) == (j, i)) for b in range(size)] for a in range(size)])

    assert proved_rank(skew(3, 0, 1), [skew(3, 0, 2), skew(3, 1, 2)]) == 2  # Wong's test alone fails here
    assert proved_rank(skew(4, 0, 1), [skew(4, 2, 3)]) == 4
    others = [skew(5, i, j) for i in range(5) for j in range(i)]
    assert proved_rank(skew(5, 0, 1) + skew(5, 2, 3), others) is None


def test_an_unproved_value_comes_with_a_warning(monkeypatch):
    monkeypatch.setattr(gelfand_kirillov, "proved_rank", lambda *_: None)
    with pytest.warns(UserWarning, match="at least 10"):
        assert AqModule([1, 1, 0, 0], 0, "Sp(8,R)").gelfand_kirillov_dimension() == 10
