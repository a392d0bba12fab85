"""Any allocation in a kernel may fail. That must raise ``MemoryError``, and not end the process."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from helpers import run_python

SCRIPT = """
    import ctypes, os
    from itertools import count
    from sage_upq import DiscreteSeries, FiniteDimensionalRepresentation, PartitionFunction
    from sage_upq.kernels.vertices.passes import walls_of

    countdown = ctypes.c_long.in_dll(ctypes.CDLL(os.environ["LD_PRELOAD"]), "allocations_until_failure")
    unitary, holomorphic = DiscreteSeries("5/2, -3/2 | 3/2, -5/2"), DiscreteSeries([3, 1], "Sp(4,R)")
    finite = FiniteDimensionalRepresentation([3, 1], "Sp(4,R)")
    coins = PartitionFunction([1, 2, 3])

    def from_new_walls():
        walls_of.cache_clear()
        return coins(100, "vertices")

    for call in [
        lambda: unitary.multiplicity("207/2, -3/2 | 3/2, -207/2", algorithm="sweep"),
        lambda: coins(20, "enumerate"),
        from_new_walls,
        lambda: holomorphic.multiplicity(highest_weight=[8, 3], algorithm="schmid"),
        lambda: holomorphic.k_types(5, algorithm="schmid"),
        lambda: holomorphic.k_types(5, algorithm="levi"),
        lambda: holomorphic.k_types(5, algorithm="enumerate"),
        lambda: finite.k_types(),
        lambda: finite.weight_multiplicity(0, algorithm="freudenthal"),
    ]:
        expected, failures = call(), 0
        for allocation in count(1):
            countdown.value = allocation
            try:
                assert call() == expected
            except MemoryError:
                failures += 1
            if countdown.value:  # the call made fewer allocations than that
                countdown.value = 0
                break
        assert failures > 10
"""


@pytest.mark.skipif(sys.platform != "linux" or "LD_PRELOAD" in os.environ, reason="it needs LD_PRELOAD to itself")
def test_each_allocation_fails_in_turn(tmp_path, monkeypatch):
    library, source = tmp_path / "failing_new.so", Path(__file__).with_name("failing_new.cpp")
    subprocess.run(["c++", "-shared", "-fPIC", "-o", library, source], check=True)
    monkeypatch.setenv("LD_PRELOAD", str(library))
    run_python(SCRIPT)
