"""Cohomology, against the K-maps from the exterior algebra of p to the module."""

from collections import Counter
from math import prod

import pytest
from sage.all import ZZ, q_binomial

from sage_upq import AqModule, DiscreteSeries, all_aq_modules, all_discrete_series

from helpers import flat

t = ZZ["t"].gen()

HERMITIAN = ["U(2,2)", "SU(3,1)", "Sp(4,R)", "SO(5,2)", "SO*(6)", "SL(2,R) x SU(2,1)"]
OTHERS = ["SO(4,1)", "Sp(2,1)", "G2(2)", "SO(4,3)", "SL(3,R)", "SL(4,R)", "SL(5,R)", "SL(2,H)", "SL(3,H)", "SO(3,1)"]
OTHERS += ["SO(3,5)", "SO(7,1)", "SL(3,C)", "Sp(4,C)", "G2(C)", "SL(3,R) x SL(2,R)", "SU(2) x SL(2,C)"]


def exterior_algebra(group):
    """Return the multiplicities of its weights, by the numbers of factors from a half of p and from the rest."""
    holomorphic = [D for D in all_discrete_series(group) if D.is_holomorphic()] if group.has_discrete_series() else []
    borel = AqModule(holomorphic[0].harish_chandra_parameter() if holomorphic else group.rho(), 0, group)._parameter
    half = [tuple(flat(group.coordinates().write_all([borel.system.vector(x)])[0])) for x in borel.vectors]
    zero = (0,) * len(half[0])
    rest = [tuple(-x for x in weight) for weight in half] + [zero] * (group.rank() - borel.datum.rank)
    terms = Counter({(*zero, 0, 0): 1})
    for step in [(*weight, 1, 0) for weight in half] + [(*weight, 0, 1) for weight in rest]:
        terms += Counter({tuple(x + y for x, y in zip(key, step)): count for key, count in terms.items()})
    return terms


def k_maps(module, terms):
    """If a unitary module has the trivial infinitesimal character, the differential on these is zero."""
    rho_c, found = flat(module.group().rho_c()), Counter()
    weights = list({key[:-2] for key in terms})
    values = dict(zip(weights, module.multiplicities([flat(w) + rho_c for w in weights], signed=True)))
    for key, count in terms.items():
        found[key[-2:]] += count * values[key[:-2]]
    return {degrees: count for degrees, count in found.items() if count}


@pytest.mark.parametrize("name", HERMITIAN + OTHERS)
def test_against_the_exterior_algebra(name):
    modules = all_aq_modules(name)
    terms = exterior_algebra(modules[0].group())
    for module in modules:
        expected = k_maps(module, terms)
        assert module.poincare_polynomial() == sum(count * t ** sum(degrees) for degrees, count in expected.items())
        assert module.poincare_polynomial().parent() is t.parent()
        if name in HERMITIAN:
            assert module.hodge_numbers() == expected
    if name in HERMITIAN:
        for series in all_discrete_series(name):
            assert series.hodge_numbers() == k_maps(series, terms)
            assert series.poincare_polynomial() == t ** len(series.noncompact_positive_roots())


def test_the_trivial_representation_has_the_cohomology_of_the_compact_dual():
    """A Grassmannian; a sphere; the group E8; and E6/F4, which has the rational cohomology of two spheres."""
    assert AqModule([(7, 9)]).poincare_polynomial() == q_binomial(16, 7, t**2)
    assert AqModule(0, 0, "SO(41,1)").poincare_polynomial() == 1 + t**41
    assert AqModule(0, 0, "E8(C)").poincare_polynomial() == prod(1 + t**n for n in (3, 15, 23, 27, 35, 39, 47, 59))
    assert AqModule(0, 0, "E6(-26)").poincare_polynomial() == (1 + t**9) * (1 + t**17)


@pytest.mark.parametrize("name", ["E6(6)", "E7(7)", "F4(C)", "SO(7,9)", "SL(9,R)", "Sp(3,3)"])
def test_poincare_duality(name):
    modules = all_aq_modules(name)
    top = modules[0].poincare_polynomial().degree()
    assert all(
        A.poincare_polynomial().reverse(top) == A.poincare_polynomial() for A in modules[:: len(modules) // 50 + 1]
    )


def test_coefficients_do_not_change_the_polynomial():
    assert (
        AqModule([1, 0], [4, 0], "SL(4,R)").poincare_polynomial()
        == AqModule([1, 0], 0, "SL(4,R)").poincare_polynomial()
    )
    assert AqModule([1, 1], [1, 1], "SL(4,R)").poincare_polynomial() == t**6 + t**3


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (AqModule([1, 0], [1, 0], "SL(4,R)").poincare_polynomial, "odd on a complex root"),
        (AqModule(1, 1, "SL(3,R)").poincare_polynomial, "odd on a complex root"),
        (AqModule([1, 0], [-1, 0], "Sp(4,R)").poincare_polynomial, "outside the good range"),
        (AqModule([1, 0], [-1, 0], "Sp(4,R)").hodge_numbers, "outside the good range"),
        (DiscreteSeries([2.5, 0.5], "Mp(4,R)").hodge_numbers, "genuine"),
        (AqModule([1, 1], 0, "SL(4,R)").hodge_numbers, "not Hermitian"),
    ],
)
def test_modules_without_cohomology(call, message):
    with pytest.raises(ValueError, match=message):
        call()
