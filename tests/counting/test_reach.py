"""K-types of large groups, by the default algorithm, against separate prototypes."""

import pytest

from sage_upq.counting import race

from helpers import atlas_series
from oracles import load

CASES = load("reach.jsonl")


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['group']} {case['distance']}")
def test_reach(case):
    assert atlas_series(case).multiplicity(highest_weight=case["highest_weight"]) == int(case["m"])


@pytest.fixture
def counted_time(monkeypatch):
    """Give the race a clock that only counted work moves, and a little each checkpoint, so that load has no effect."""
    now, at_checkpoint = [0.0], race._Runner._at_checkpoint

    def counting(runner, work):
        now[0] += work + 1e-5
        at_checkpoint(runner, work)

    monkeypatch.setattr(race._Runner, "_at_checkpoint", counting)
    monkeypatch.setattr(race, "perf_counter", lambda: now[0])


@pytest.mark.parametrize(
    "case", [case for case in CASES if case["method"] != "vertices"], ids=lambda case: case["group"]
)
def test_the_vertex_sum_is_not_started_where_it_is_slow(case, monkeypatch, counted_time):
    monkeypatch.delattr("sage_upq.kernels.vertices.values.count")
    assert atlas_series(case).multiplicity(highest_weight=case["highest_weight"]) == int(case["m"])
