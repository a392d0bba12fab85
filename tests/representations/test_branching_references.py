"""Restrictions and tensor products, against the reference values."""

import pytest
from sage.all import QQ, branching_rule

from sage_upq import (
    DiscreteSeries,
    Embedding,
    FiniteDimensionalRepresentation,
    LimitOfDiscreteSeries,
    RealForm,
    UnitaryHighestWeightModule,
)

from helpers import flat
from oracles import load

NEAR, FAR = load("restrictions.jsonl"), load("far_restrictions.jsonl")
FINITE = [case for case in load("finite.jsonl") if case["kind"] != "weight"]


def rationals(entries):
    return tuple(map(QQ, entries))


def factor_of(factor, group):
    if factor["kind"] == "highest":
        return UnitaryHighestWeightModule(rationals(factor["highest_weight"]), group)
    if factor["kind"] == "limit":
        return LimitOfDiscreteSeries(factor["lambda"], group, chamber=[1] * group.rank())
    return DiscreteSeries(factor["lambda"], group)


def branching_of(case):
    group = RealForm(case["cartan_type"], case["noncompact"], "coroots")
    first, *others = (factor_of(factor, group) for factor in case["factors"])
    if others:
        return first * others[0]
    own = case["subgroup"]
    subgroup = RealForm(own["cartan_type"], own["noncompact"], "coroots", torus=own["torus"])
    return first.restrict(Embedding(subgroup, group, own["matrix"]))


@pytest.mark.parametrize("case", NEAR, ids=lambda case: case["group"])
def test_tables(case):
    branching = branching_of(case)
    expected = {rationals(weight): (level, m) for level, weight, m in case["components"]}
    rows = branching.components(case["level"]).rows()
    assert {tuple(flat(row.highest_weight)): (row.level, row.multiplicity) for row in rows} == expected
    for row in rows[:: len(rows) // 2 + 1] + rows[-1:]:
        assert branching.multiplicity(row.parameter) == row.multiplicity


@pytest.mark.parametrize("case", FAR, ids=lambda case: case["group"])
def test_far_components(case):
    assert branching_of(case).multiplicity(highest_weight=case["highest_weight"]) == int(case["m"])


def finite_branching_of(case):
    module = FiniteDimensionalRepresentation(case["lambda"], case["cartan_type"], style="coroots")
    if case["kind"] == "tensor":
        return module * FiniteDimensionalRepresentation(case["other"], module.group())
    return module.restrict(branching_rule(case["cartan_type"], case["subgroup"], case["rule"]))


@pytest.mark.parametrize("case", FINITE, ids=lambda case: f"{case['kind']} {case['cartan_type']}")
def test_compact_groups(case):
    branching = finite_branching_of(case)
    if "m" in case:
        assert branching.multiplicity(highest_weight=case["highest_weight"]) == int(case["m"])
    else:
        found = {tuple(flat(k.highest_weight())): m for k, m in branching.components().items()}
        assert found == {tuple(weight): m for weight, m in case["components"]}
