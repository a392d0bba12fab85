"""K-types of large groups, by the default algorithm, against separate prototypes."""

import pytest

from helpers import atlas_series
from oracles import load

CASES = load("reach.jsonl")


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['group']} {case['distance']}")
def test_reach(case):
    assert atlas_series(case).multiplicity(highest_weight=case["highest_weight"]) == int(case["m"])


@pytest.mark.parametrize(
    "case", [case for case in CASES if case["method"] != "vertices"], ids=lambda case: case["group"]
)
def test_the_vertex_sum_is_not_started_where_it_is_slow(case, monkeypatch):
    monkeypatch.delattr("sage_upq.kernels.vertices.values.count")
    assert atlas_series(case).multiplicity(highest_weight=case["highest_weight"]) == int(case["m"])
