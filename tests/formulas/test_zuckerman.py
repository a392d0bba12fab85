"""The degenerate principal series."""

import pickle
from itertools import combinations_with_replacement, product

import pytest
from sage.all import latex

from sage_upq import PrincipalSeries, TemperedRepresentation, TooLargeError

from helpers import check_against_atlas, flat, group_of_case
from oracles import load

CASES = [case for case in load("atlas_induced.jsonl") if case["kind"] == "induced"]
FAR = 10**12


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['group']} {case['crossed']}")
def test_atlas(case):
    series = PrincipalSeries(case["lambda"], group_of_case(case), crossed=case["crossed"])
    table = check_against_atlas(series, case)
    sample = list(table)[:: len(table) // 3 + 1]
    assert series.multiplicities(sample) == [table[k] for k in sample]
    assert pickle.loads(pickle.dumps(series)) is series is series.dual().dual()
    bound = case["atlas_height_bound"]
    assert sorted(row[2:] for row in series.dual().k_types(atlas_height=bound).rows()) == sorted(
        row[2:] for row in table.rows()
    )


@pytest.mark.parametrize("n", [3, 4, 5, 6])
def test_the_functions_on_projective_space_are_the_even_harmonics(n):
    series, zeros = PrincipalSeries(0, f"SL({n},R)", crossed=[1]), [0] * (n // 2 - 1)
    table = series.k_types(30)
    assert table.highest_weights() == [(2 * j, *zeros) for j in range(len(table))]
    assert set(table.values()) == {1}
    assert series.multiplicities(highest_weight=[[FAR, *zeros], [FAR + 1, *zeros]]) == [1, 0]
    assert series.ray([2, *zeros]).polynomials() == [1]


@pytest.mark.parametrize("n", [1, 2, 3, 4])
def test_siegels_series_has_the_even_shapes(n):
    series = PrincipalSeries(0, f"Sp({2 * n},R)", crossed=n)
    shapes = list(combinations_with_replacement([FAR, 3, 2, 0, -4], n))[::3]
    assert series.multiplicities(highest_weight=shapes) == [int(3 not in shape) for shape in shapes]


def test_a_series_of_a_product_is_the_product_of_its_factors():
    pieces = [([2, 0, 1], "GL(3,C)", [2]), ([1, 0], "Sp(4,R)", [2]), ([3], "U(1)", [])]
    series = PrincipalSeries([2, 0, 1, 1, 0, 3], "GL(3,C) x Sp(4,R) x U(1)", crossed=[2, 4])
    tables = [PrincipalSeries(*piece).k_types(atlas_height=12).rows() for piece in pieces]
    expected = {
        (*flat(x.highest_weight), *y.highest_weight, *z.highest_weight): x.multiplicity * y.multiplicity
        for x, y, z in product(*tables)
        if x.atlas_height + y.atlas_height <= 12
    }
    assert {k.highest_weight(): m for k, m in series.k_types(atlas_height=12).items()} == expected


@pytest.mark.parametrize(("name", "crossed"), [("Sp(4,R)", [1]), ("SU(2,2)", [2]), ("SL(3,C)", [1]), ("SL(4,R)", [2])])
def test_tempered_terms(name, crossed):
    series = PrincipalSeries(0, name, crossed=crossed)
    total = sum(times * TemperedRepresentation(k) for k, times in series.tempered_terms().items())
    assert total.k_types(25) == series.k_types(25)
    assert total == series != 1 * PrincipalSeries(0, name)


@pytest.mark.parametrize(
    ("name", "crossed", "levi"),
    [
        ("Sp(6,R)", [1], "Sp(4,R) x GL(1,R)"),
        ("SU(3,2)", [1, 4], "SU(2,1) x GL(1,C)"),
        ("SO(4,5)", [1], "Spin(4,3) x GL(1,R)"),
        ("SL(3,H)", [2], "SU(2) x SL(2,H) x GL(1,R)"),
        ("E7(-25)", [7], "E6(-26) x GL(1,R)"),
        ("E8(8)", [8], "E7(7) x GL(1,R)"),
        ("Sp(6,C)", [3], "SL(3,C) x GL(1,C)"),
    ],
)
def test_it_prints_its_levi_factor(name, crossed, levi):
    series = PrincipalSeries(0, name, crossed=crossed)
    assert f"Levi factor {levi}" in repr(series).replace("SU(1,2)", "SU(2,1)")
    assert str(crossed[0]) in latex(series)


def test_crossing_every_node_that_can_be_gives_the_minimal_series():
    assert PrincipalSeries(0, "SO(6,1)", crossed=[1]) is PrincipalSeries(0, "SO(6,1)")
    assert PrincipalSeries(0, "SL(3,R)", crossed="2, 1") is PrincipalSeries(0, "SL(3,R)", crossed={1, 2})


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((0, "SU(3,3)", [1]), r"no real parabolic.*\[1, 5\], \[2, 4\], \[3\]"),
        ((0, "Sp(2,1)", [1]), r"some of \[2\]"),
        ((0, "SU(3)", [1]), "none but itself"),
        ((0, "SL(3,C)", [3]), "from 1 to 2"),
        (([0, 1, 0], "Sp(6,R)", [3]), "dominant for the Levi factor"),
        (([0, 0, 0, 1, 1, 0], "SL(3,C)", [2]), "not two halves"),
    ],
)
def test_errors(arguments, message):
    with pytest.raises(ValueError, match=message):
        PrincipalSeries(*arguments)


def test_too_many_orbits():
    series = PrincipalSeries(0, "SL(30,R)", crossed=[1])
    assert series.multiplicity(highest_weight=[0] * 15) == 1
    with pytest.raises(TooLargeError, match="orbits"):
        series.multiplicity(highest_weight=[2, *[0] * 14])
