"""Lists of vectors from public questions, where LattE is one of the planner's choices."""

import pickle
from concurrent.futures import ThreadPoolExecutor
from itertools import product

import pytest
from sage.features import FeatureTestResult
from sage.features.latte import Latte_count

from sage_upq import PartitionFunction, TooLargeError
from sage_upq.algorithms.latte import LatteError
from sage_upq.cli import main

KNAPSACK = [12223, 12224, 36674, 61119, 85569]


def cubes(size):
    """Return the vectors for arrays with given sums along all lines."""
    cells = list(product(range(size), repeat=3))
    lines = list(product(range(3), product(range(size), repeat=2)))
    return [[int(cell[:axis] + cell[axis + 1 :] == rest) for axis, rest in lines] for cell in cells]


def pandiagonal(size):
    cells = product(range(size), repeat=2)
    return [[int(x % size == k) for x in (i, j, i + j, i - j) for k in range(size)] for i, j in cells]


@pytest.mark.parametrize(
    ("vectors", "h", "count"),
    [
        (cubes(3), [18] * 27, 85034962),  # LattE's examples
        (pandiagonal(5), [33] * 20, 321488190),  # OEIS A070212
        (KNAPSACK, 89643482, 1),  # LattE's examples
        (KNAPSACK, 89643481, 0),  # their Frobenius number
        ([1, 20001], 10**9, 10**9 // 20001 + 1),
        ([1, 10**9 + 7], 10**30, 10**30 // (10**9 + 7) + 1),
    ],
)
def test_public_questions(vectors, h, count):
    assert PartitionFunction(vectors)(h) == count


def test_without_latte(monkeypatch):
    monkeypatch.setattr(Latte_count, "is_present", lambda self: FeatureTestResult(self, False))
    assert PartitionFunction([1, 20001])(10**30) == 10**30 // 20001 + 1
    assert PartitionFunction(cubes(3))([1] * 27) == 12  # Latin squares
    with pytest.raises(TooLargeError):
        PartitionFunction([1, 10**9 + 7])(10**30)


def test_a_failure_is_one_line(monkeypatch, tmp_path, capsys):
    program = tmp_path / "count"
    program.write_text("#!/bin/sh\necho one >&2\necho out of luck >&2\nexit 3\n")
    program.chmod(0o755)
    monkeypatch.setattr(Latte_count, "absolute_filename", lambda self: str(program))
    assert main(["multiplicity", "5/2,-3/2|3/2,-5/2", "207/2,-3/2|3/2,-207/2", "--algorithm", "latte"]) == 2
    assert capsys.readouterr().err == "sage-upq: LattE failed with exit status 3: out of luck\n"


def test_a_program_that_cannot_be_started(monkeypatch, tmp_path):
    """The default goes on to another algorithm. Only a user who asked for LattE hears of it."""
    monkeypatch.setattr(Latte_count, "absolute_filename", lambda self: str(tmp_path / "missing"))
    assert PartitionFunction([1, 20001])(10**30) == 10**30 // 20001 + 1
    with pytest.raises(TooLargeError, match="LattE could not be run"):
        PartitionFunction([1, 10**9 + 7])(10**30)
    with pytest.raises(LatteError, match=r"could not be run.*missing"):
        PartitionFunction([1, 2, 3])(100, algorithm="latte")


def test_a_part_looks_for_latte_where_it_runs():
    sent = []

    class Recording(ThreadPoolExecutor):
        def submit(self, function, task, *rest):
            sent.append(pickle.dumps(task))
            return super().submit(function, task, *rest)

    with Recording(1) as pool:
        assert PartitionFunction([1, 1, 1])(10, algorithm="latte", executor=pool) == 66
    assert sent
    assert not any(Latte_count().absolute_filename().encode() in message for message in sent)
