"""Calls from several threads at once."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from sage_upq.runtime.lock import holds_lock, locked, unlocked

from helpers import run_python


def test_other_groups_on_threads_from_a_cold_start():
    """Sage's coercion needs the lock, and PARI, which crashes on a second thread, must not be reached."""
    run_python("""
        from concurrent.futures import ThreadPoolExecutor
        from sage_upq import all_discrete_series
        sys.setswitchinterval(1e-5)
        for name in ("G2(2)", "Sp(6,R)", "SU(2,2)", "F4(4)"):
            pi = all_discrete_series(name)[1]
            with ThreadPoolExecutor(1) as pool:
                table = list(pool.submit(pi.k_types, 9, atlas_height=1000).result().items())[-4:]
            for algorithm in (None, "residue", "latte", "laurent")[: 3 if name == "F4(4)" else 4]:
                with ThreadPoolExecutor(3) as pool:
                    found = pi.multiplicities([k for k, _ in table], pool, algorithm=algorithm)
                assert found == [m for _, m in table]
            direction = pi.noncompact_positive_roots()[0]
            with ThreadPoolExecutor(3) as pool:
                functions = list(pool.map(pi.multiplicity_along, [direction] * 3))
            assert [f(0) for f in functions] == [1, 1, 1]
    """)


def test_a_fork_does_not_wait_for_the_lock():
    run_python("""
        import os, threading
        from sage_upq import PartitionFunction

        inside, leave = threading.Event(), threading.Event()

        def slow_point():
            inside.set()
            leave.wait(60)
            yield 100

        coins = PartitionFunction([1, 5, 10, 25])
        thread = threading.Thread(target=coins, args=(slow_point(),))
        thread.start()
        inside.wait()
        if not (child := os.fork()):
            os._exit(int(coins(100)))
        assert os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == 242
        assert thread.is_alive()
        leave.set()
    """)


def test_two_threads_look_for_lowest_k_types():
    """Outside the good range that takes a table, whose kernel gives up the lock in the middle of a cached property."""
    run_python(
        """
        from concurrent.futures import ThreadPoolExecutor
        from sage_upq import AqModule

        def lowest(shift):
            module = AqModule([(1, 0), (1, 0), (0, 1), (2, 1)], [shift, shift + 1, shift + 2, shift + 4])
            assert not module.is_good()
            weights = (k.highest_weight() for k in module.lowest_k_types())
            return [[x - shift for block in weight for x in block] for weight in weights]

        sys.setswitchinterval(1e-5)
        with ThreadPoolExecutor(4) as pool:  # the modules differ by powers of the determinant
            assert list(pool.map(lowest, range(1, 41))) == [lowest(0)] * 40
        """,
        timeout=120,
    )


def test_nested_calls_give_the_lock_up_whole_and_get_it_back():
    @locked
    def nested(depth):
        if depth:
            return [*nested(depth - 1), holds_lock()]
        with unlocked(), ThreadPoolExecutor(1) as pool:
            return [holds_lock(), pool.submit(locked(holds_lock)).result(60)]

    assert nested(2) == [False, True, True, True]
    assert not holds_lock()


def test_an_interrupted_call_leaves_the_lock_free():
    @locked
    def interrupted():
        with unlocked():
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        locked(interrupted)()
    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(locked(holds_lock)).result(60)


def test_every_class_on_a_thread_from_a_cold_start():
    run_python("""
        from concurrent.futures import ThreadPoolExecutor
        from sage_upq import *

        def ask():
            module, weil = AqModule([1, 1, 0], 0, "Sp(6,R)"), UnitaryHighestWeightModule([0.5] * 3, "Mp(6,R)")
            tempered, spherical = TemperedRepresentation(4, "SL(3,R)"), PrincipalSeries(0, "SL(3,R)")
            return [
                DiscreteSeries([2, -1], "Sp(4,R)").gelfand_kirillov_dimension(),
                AqModule([1, 1], 0, "SL(4,R)").gelfand_kirillov_dimension(),
                module.poincare_polynomial().valuation(),
                weil.bernstein_degree(),
                tempered.infinitesimal_character()[0],
                len((spherical - tempered).tempered_terms()),
                len(all_aq_modules("G2(2)")),
            ]

        with ThreadPoolExecutor(1) as pool:
            assert pool.submit(ask).result() == [4, 4, 5, 4, 1.5, 2, 6]
    """)
