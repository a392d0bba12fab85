"""The vertex sum on lists whose bases have large tori."""

import pytest

from sage_upq import PartitionFunction, TooLargeError
from sage_upq.runtime import limits


def units_and_multiples(rank, factor):
    return PartitionFunction([[times * (i == j) for i in range(rank)] for j in range(rank) for times in (1, factor)])


@pytest.mark.parametrize(("rank", "algorithm"), [(4, None), (2, "vertices")])
def test_a_torus_far_larger_than_the_period(rank, algorithm):
    """In each coordinate the multiple is taken 0 to 10^4 times."""
    assert units_and_multiples(rank, 100)([10**6] * rank, algorithm) == 10001**rank


def test_a_torus_that_does_not_fit_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "available_memory", lambda: 10**9)
    with pytest.raises(TooLargeError, match="memory"):
        units_and_multiples(4, 100)([10**6] * 4, "vertices")
