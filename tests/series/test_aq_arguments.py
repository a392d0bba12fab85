"""The ways to name a module A_q(lambda)."""

import pytest

from sage_upq import AqModule, RealForm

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
