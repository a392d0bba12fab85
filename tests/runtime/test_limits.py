"""Limits, memory caps and bounded caches."""

import sys

import pytest

from sage_upq import DiscreteSeries, PartitionFunction, RealForm, TooLargeError, Upq, polynomiality_regions

from helpers import run_python
from oracles import interlaced

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces a cap on the address space")


def far(p, q):
    lam, mu = interlaced(p, q, 1000)
    return DiscreteSeries(lam), mu


def far_in(name):
    pi = DiscreteSeries(RealForm(name).rho(), name)
    return pi.multiplicity([x + 10**5 * y for x, y in zip(pi.lowest_k_type().harish_chandra_parameter(), pi.rho_n())])


@pytest.mark.parametrize(
    "call",
    [
        lambda: far(12, 12)[0].multiplicity(far(12, 12)[1]),
        lambda: far(9, 9)[0].multiplicity(far(9, 9)[1], algorithm="sweep"),
        lambda: far(12, 12)[0].multiplicity(far(12, 12)[1], algorithm="residue"),
        lambda: far(12, 12)[0].multiplicity(far(12, 12)[1], algorithm="enumerate"),
        lambda: far(12, 12)[0].ray([range(11, -12, -2)] * 2),
        lambda: far(60, 60)[0].duistermaat_heckman(far(60, 60)[1]),
        lambda: far(12, 12)[0].kirwan_polyhedron(),
        lambda: far(6, 6)[0].region(far(6, 6)[1]),
        lambda: far(5, 5)[0].regions(),
        lambda: polynomiality_regions("abababab"),
        lambda: far(2, 2)[0].k_types(height=10**6),
        lambda: far(2, 2)[0].k_types(atlas_height=10**100),
        lambda: far(20, 20)[0].multiplicity(interlaced(20, 20, 10**50_000)[1]),
        lambda: far(100, 100)[0].multiplicity(far(100, 100)[1]),
        lambda: far_in("E8(8)"),
        lambda: far_in("SO(10,8)"),
        lambda: Upq(10**9, 1),
        lambda: RealForm("Sp(100000,R)"),
        lambda: DiscreteSeries([[10**200_000, 0], [1]]),
        lambda: PartitionFunction.kostant("E6").chambers(),
        lambda: PartitionFunction([(10**9 + 7,), (10**9 + 9,)])([10**30], algorithm="residue"),
        lambda: PartitionFunction.kostant("E8")([10**9 * x for x in RealForm("E8(8)").rho()]),
    ],
)
def test_too_large(call):
    with pytest.raises(TooLargeError, match="too large"):
        call()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (
            lambda: DiscreteSeries("1, -1 | 0").k_types(10**5),
            r"table of U\(2,1\), to height 100000.*The expansion would",
        ),
        (lambda: far_in("E8(8)"), r"K-type of E8\(8\), at height \d+ above the lowest.*would take years"),
        (
            lambda: far(8, 8)[0].multiplicity(far(8, 8)[1]),
            r"sweep is too large: it needs.*determinant would take",
        ),
        (lambda: far(12, 12)[0].ray([range(11, -12, -2)] * 2), r"U\(12,12\) is too large for this ray.*tables"),
    ],
)
def test_a_refusal_gives_each_algorithms_cause(call, message):
    with pytest.raises(TooLargeError, match=message):
        call()


@on_linux
def test_under_a_memory_cap():
    """U(6,6) narrows its states to fit; U(7,7) and a huge table are refused."""
    run_python("""
        import resource, psutil, pytest
        from oracles import interlaced, load
        from sage_upq import DiscreteSeries, TooLargeError
        from sage_upq.kernels.sweep import passes

        cap = psutil.Process().memory_info().vms + 450 * 10**6
        resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
        lam, mu = interlaced(7, 7, 100)
        with pytest.raises(TooLargeError, match="memory"):
            DiscreteSeries(lam).multiplicity(mu)
        with pytest.raises(TooLargeError, match="memory"):
            DiscreteSeries(interlaced(3, 3, 0)[0]).k_types(height=150)

        case = load("large.json")[1]
        pi, honest = DiscreteSeries(case["lambda"]), passes.share_of_memory
        passes.share_of_memory = lambda: 10**12  # so that an allocation really fails
        with pytest.raises(MemoryError) as kept:
            pi.multiplicity(case["mu"], threads=1)
        passes.share_of_memory = honest
        assert pi.multiplicity(case["mu"], threads=1) == int(case["m"])
    """)


@pytest.mark.long
def test_many_different_calls_do_not_grow_the_process():
    run_python("""
        import psutil
        from random import Random
        from oracles import patterns, random_k_type, random_lambda
        from sage_upq import DiscreteSeries, PartitionFunction

        random, words, function = Random(0), patterns(4, 5, 6), PartitionFunction.kostant("B2")

        def work(calls):
            for n in range(calls // 3):
                lam = random_lambda(random.choice(words), random, 1000)
                DiscreteSeries(lam).multiplicity(random_k_type(lam, random, 9, 1000))
                a = random.randrange(2, 10**6)
                DiscreteSeries([a, -1], "Sp(4,R)").multiplicity(highest_weight=[a + n, -n])
                function([a, n])
            return psutil.Process().memory_info().rss

        warm = work(10_000)
        assert work(100_000) - warm < 5 * 10**6
    """)
