"""Every value that Baldoni and Vergne print."""

import pytest
from sage.all import QQ, SR, Infinity

from sage_upq import DiscreteSeries, KType, maple

from oracles import load

PAPER = load("paper.json")


@pytest.mark.parametrize("case", PAPER["multiplicities"] + load("large.json")[:1], ids=lambda case: case["m"])
@pytest.mark.parametrize("algorithm", [None, "sweep"])
def test_multiplicity(case, algorithm):
    assert DiscreteSeries(case["lambda"]).multiplicity(case["mu"], algorithm=algorithm) == int(case["m"])


@pytest.mark.parametrize("case", PAPER["multiplicities"][:17], ids=lambda case: case["m"])
def test_multiplicity_by_the_papers_own_method(case):
    assert DiscreteSeries(case["lambda"]).multiplicity(case["mu"], algorithm="residue") == int(case["m"])


@pytest.mark.long
@pytest.mark.parametrize("case", PAPER["multiplicities"][17:], ids=lambda case: case["m"])
def test_heavy_multiplicity_by_the_papers_own_method(case):
    assert DiscreteSeries(case["lambda"]).multiplicity(case["mu"], algorithm="residue") == int(case["m"])


def test_u66():
    case = load("large.json")[1]
    assert DiscreteSeries(case["lambda"]).multiplicity(case["mu"]) == int(case["m"])


@pytest.mark.parametrize("case", PAPER["rays"], ids=lambda case: str(case["direction"]))
@pytest.mark.parametrize("algorithm", ["sweep", "residue"])
def test_ray(case, algorithm):
    pi = DiscreteSeries(case["lambda"])
    ray = pi.ray(case["direction"], algorithm=algorithm)
    function = ray.piecewise()
    printed = [QQ["t"](text) for text, _, _ in case["pieces"]]
    assert ray.polynomials() == printed
    for polynomial, (_, first, last) in zip(printed, case["pieces"]):
        for t in range(first, (first + 20 if last is None else last) + 1):
            assert ray(t) == function(t) == polynomial(t)
    assert function(10**30) == printed[-1](QQ(10**30))
    assert pi.lowest_k_type() == KType(case["lowest"])
    assert pi.is_asymptotic_direction(case["direction"]) == bool(printed[-1])


def test_maple_commands():
    discrete = "discrete:=[[5/2, -3/2], [3/2, -5/2]];"
    assert maple.discretemult("Krep:=[[207/2, -3/2], [3/2, -207/2]];", discrete, 2, 2) == 101
    assert maple.Inf_lowestKtype(discrete, 2, 2) == [[QQ(7) / 2, -QQ(3) / 2], [QQ(3) / 2, -QQ(7) / 2]]
    assert maple.voganlowestKtype(discrete, 2, 2) == [[3, -1], [1, -3]]
    pieces = maple.function_discrete_mul_direction_lowest(discrete, [[1, 0], [0, -1]], 2, 2)
    assert pieces == [[SR.var("t") + 1, [0, Infinity]]]
    far = "bigHol33:=[[15+1000, 6+1000, 5+1000], [1-1000, -1000, -4-1000]];"
    assert maple.discretemult(far, "Hol33:=[[27/2,9/2,7/2],[5/2,3/2,-5/2]];", 3, 3) == 4


def test_maple_commands_check_p_and_q():
    with pytest.raises(ValueError, match="lengths 3 and 1, not 2 and 2"):
        maple.Inf_lowestKtype([[2.5, -1.5], [1.5, -2.5]], 3, 1)
