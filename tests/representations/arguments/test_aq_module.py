"""The ways to name a module A_q(lambda)."""

import pytest

from sage_upq import AqModule, RealForm, all_aq_modules

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

#: In U(2,2), u has e1 - e3 and e1 - e4 of p+, and nothing of p-.
SIGNATURES = [(1, 0), (1, 2)]


@pytest.mark.parametrize("group", [None, "U(2,2)", "SU(2,2)", RealForm("SU(2,2)", style="coroots")])
def test_signatures_with_a_group(group):
    module = AqModule(signatures=SIGNATURES, lam=[4, 0], group=group)
    assert module.hodge_type() == (2, 0)
    assert module is AqModule("e_1", "4e_1", group or "U(2,2)")
    assert module is AqModule(signatures="(1,0), (1,2)", lam=module._lam(), group=group)


@pytest.mark.parametrize("pairs", [SIGNATURES, "(1, 0), (1, 2)"])
def test_pairs_beside_a_group_are_xi_with_a_warning(pairs):
    assert AqModule(pairs, 0).hodge_type() == (2, 0)
    with pytest.warns(UserWarning, match="signatures="):
        module = AqModule(pairs, 0, "U(2,2)")
    assert module.hodge_type() == (0, 3)
    assert module is AqModule([1, 0, 1, 2], 0, "U(2,2)")


def test_pairs_that_cannot_be_signatures_get_no_warning():
    assert AqModule([(1, 0), (0, 0)], 0, "U(2,2)") is AqModule(SIGNATURES)
    assert AqModule(iter([(2, 0), (1, 0)]), 0, "U(2,2)").cohomological_degree() == 3
    assert AqModule(SIGNATURES, 0, "Sp(2,2)") is AqModule([1, 0, 1, 2], 0, "Sp(2,2)")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"xi": [(1, 1), (1, 0)], "group": "U(2,1)"}, "lengths 2 and 1.*signatures="),
        ({"xi": [(1, 0), (1, 0), (0, 2)], "group": "U(2,2)"}, "signatures="),
        ({"signatures": SIGNATURES, "group": "U(3,1)"}, r"of U\(2,2\) or SU\(2,2\), not of U\(3,1\)"),
        ({"signatures": SIGNATURES, "group": "Sp(4,R)"}, r"not of Sp\(4,R\)"),
        ({"signatures": SIGNATURES, "xi": [1, 0]}, "either"),
        ({"signatures": RealForm("U(2,2)").rho()}, "is a weight"),
        ({"signatures": []}, r"U\(0,0\)"),
        ({"signatures": [(10**9, 1)]}, "too large"),
        ({}, "either"),
    ],
)
def test_bad_signatures(options, message):
    with pytest.raises(ValueError, match=message):
        AqModule(**options)


def test_atlas_tutorial():
    """Atlas finds this module zero. With lambda as ours, it is a discrete series."""
    assert AqModule([2, 1], [0, 0], "Sp(4,R)", convention="atlas").is_zero()
    assert not AqModule([2, 1], [0, 0], "Sp(4,R)").is_zero()


@pytest.mark.parametrize("name", ["Sp(4,R)", "U(2,1)", "SO(4,3)", "G2(2)"])
def test_atlas_convention_adds_rho_of_u(name):
    """The Weyl group of K moves xi and lambda together, so xi need not be dominant."""
    group = RealForm(name)
    roots, moves = list(group.root_system().ambient_space().roots()), list(group.compact_weyl_group())
    for module in all_aq_modules(group):
        for move in moves[:: len(moves) // 3 + 1]:
            xi = group.weight(move.matrix() * group.weight(module._xi()).to_vector())
            rho_u = sum((root for root in roots if root.scalar(xi) > 0), 0 * xi) / 2
            assert AqModule(xi, rho_u, group, convention="atlas") is module


def test_atlas_convention_with_signatures():
    assert AqModule(SIGNATURES, ["3/2", "-1/2"], convention="atlas") is AqModule(SIGNATURES)


def test_a_lambda_that_is_not_integral_hints_at_the_other_convention():
    with pytest.raises(ValueError, match=r"must be integral.*convention='atlas'"):
        AqModule([1, 1], [1.5, 1.5], "Sp(4,R)")
    with pytest.raises(ValueError, match=r"rho\(u\) = \(3/2, 3/2\), lam - rho\(u\) must be integral"):
        AqModule([1, 1], 0, "Sp(4,R)", convention="atlas")
    with pytest.raises(ValueError, match="convention must be one of"):
        AqModule([1, 1], 0, "Sp(4,R)", convention="knapp")


@pytest.mark.parametrize("lam", ["2e_1 + e_3", RealForm("U(2,1)").weight([[2, 0], [1]])])
def test_beside_signatures_a_weight_is_still_a_weight(lam):
    assert AqModule([(1, 0), (0, 1), (1, 0)], lam) is AqModule([(1, 0), (0, 1), (1, 0)], [2, 1, 0])
