"""Every algorithm gives the prompt back soon after Ctrl-C, frees its memory, and leaves the next call right."""

import pytest

from helpers import run_python

SETUP = """
    import os, signal, threading, time, psutil
    from concurrent.futures import ThreadPoolExecutor
    from random import Random
    from sage_upq import *
    from helpers import flat, random_k_type_of
    from oracles import interlaced

    def series(name, noncompact, scale=1):
        group = RealForm(RealForm(name).cartan_type(), noncompact, "coroots")
        return DiscreteSeries([scale + j % 3 * (scale // 7) for j in range(group.rank())], group)

    def far(pi, size, **options):
        k = random_k_type_of(pi, Random(1), size)
        return lambda: pi.multiplicities([k] * 1000, **options)

    def unitary(p, q, step, **options):
        lam, mu = interlaced(p, q, step)
        return lambda: DiscreteSeries(lam).multiplicities([mu] * 100, **options)

    def interrupt(call, delay):
        # The time is this process's own, so that a busy machine cannot fail the test, but work that goes on does.
        sent, before = [], psutil.Process().memory_info().rss

        def send():
            sent.append(time.process_time())
            os.kill(os.getpid(), signal.SIGINT)

        threading.Timer(delay, send).start()
        try:
            call()
        except KeyboardInterrupt as kept:
            pool.submit(int).result(20)
            assert time.process_time() - sent[0] < 2, time.process_time() - sent[0]
            assert psutil.Process().memory_info().rss - before < 600 * 10**6
            assert not psutil.Process().children(recursive=True)
        else:
            raise AssertionError("it was not interrupted")
        assert DiscreteSeries("5/2, -3/2 | 3/2, -5/2").multiplicity("207/2, -3/2 | 3/2, -207/2", executor=pool) == 101
        assert PartitionFunction([1, 5, 10, 25])(100, algorithm="vertices") == 242

    pool = ThreadPoolExecutor(1)
    coins = PartitionFunction([12223, 12224, 36674, 61119, 85569, 91111, 101117, 104729, 130003])
    torus = PartitionFunction([[n * (i == j) for i in range(3)] for j in range(3) for n in (1, 1, 1, 128)])
    f4, e7 = series("F4(4)", [1, 2, 3, 4], 100), series("E7(7)", range(1, 8))
"""

#: A call that would take from many seconds to hours, and when to interrupt it.
CALLS = {
    "the sweep's graph": "unitary(7, 6, 10**30), 0.3",
    "sweep": "unitary(7, 6, 10**30), 4",
    "sweep on a pool": "unitary(6, 6, 10**300, executor=pool), 1",
    "vertices": "far(e7, 10**4), 1.5",
    "vertices on a pool": "far(e7, 10**4, executor=pool), 1.5",
    "one large torus": "lambda: [torus([10**300] * 3, 'vertices') for _ in range(1000)], 1",
    "residue": "far(series('E6(2)', range(1, 7)), 10**4, algorithm='residue'), 1",
    "laurent on a pool": "far(f4, 100, algorithm='laurent', executor=pool), 1",
    "latte": "lambda: PartitionFunction.transportation(5, 5)([99, 98, 97, 96, 60, *[-90] * 5], 'latte'), 1",
    "levi": "lambda: series('E8(8)', [1]).k_types(520, algorithm='levi'), 1",
    "expansion": "lambda: series('SO(2,10)', [1]).k_types(130, algorithm='enumerate'), 1",
    "transfer": "unitary(7, 7, 1, algorithm='enumerate'), 1",
    "a race of direct counts": "far(series('E8(8)', [2, 5, 7]), 1), 1.5",
    "a race with LattE": "lambda: [coins(10**9) for _ in range(1000)], 1.5",
    "schmid": "far(series('Sp(12,R)', [6], 5), 10**4, algorithm='schmid'), 1",
    "determinant": "far(series('SO(4,12)', [2, 3, 5, 6], 10**4), 10**4, algorithm='determinant'), 1",
}


@pytest.mark.parametrize("name", CALLS)
def test_ctrl_c(name):
    run_python(f"{SETUP}\n    interrupt({CALLS[name]})", timeout=90)


def test_beside_a_thread_of_the_users():
    run_python(f"""{SETUP}
    function, values = PartitionFunction([1, 1, 1, 3003]), []
    thread = threading.Thread(target=lambda: values.extend(function(10**30) for _ in range(300)))
    thread.start()
    interrupt(lambda: time.sleep(60), 0.2)
    thread.join()
    assert set(values) == {{function(10**30, algorithm="latte")}}
    """)


def test_dask_repeats_a_call_that_was_interrupted():
    run_python(f"""{SETUP}
    from distributed import Client, LocalCluster

    options = dict(n_workers=1, threads_per_worker=1, processes=True, host="127.0.0.1", dashboard_address=None)
    with LocalCluster(**options) as cluster, Client(cluster) as client:
        pi = series("SO(8,6)", range(1, 8))
        k, executor = random_k_type_of(pi, Random(0), 10**4), client.get_executor()
        threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT)).start()
        try:
            while True:
                pi.multiplicity(k, executor=executor)
        except KeyboardInterrupt:
            assert pi.multiplicity(k, executor=executor) == pi.multiplicity(k) > 0
    """)


#: Raise ``KeyboardInterrupt`` at the n-th place where Python could, within the files that run a race.
AT_EVERY_STEP = """
    import gc, inspect, psutil
    from itertools import count
    from sage_upq import *
    from sage_upq.runtime.lock import holds_lock

    def interrupted(call, step):
        steps = count()

        def profile(frame, event, argument):
            # A signal is handled as a function starts, or after one in C has returned.
            code = frame.f_code
            is_watched = code.co_filename.endswith(WATCHED) and not code.co_flags & inspect.CO_GENERATOR
            if event in ("call", "c_return") and is_watched and next(steps) == step:
                raise KeyboardInterrupt

        try:
            sys.setprofile(profile)
            call()
            return False
        except KeyboardInterrupt:
            return True
        finally:
            sys.setprofile(None)

    def check_every_step(call, expected):
        assert call() == expected
        step = 0
        while interrupted(call, step):
            assert not holds_lock(), step
            assert call() == expected, step
            step += 1
        assert step > 50
        gc.collect()
        assert not holds_lock()
"""


def test_ctrl_c_at_every_step_of_a_race():
    run_python(f"""{AT_EVERY_STEP}
    from sage_upq.counting import race

    WATCHED = "turns.py", "race.py", "lock.py", "checkpoints.py"
    ticks = count()
    race.perf_counter = lambda: next(ticks) / 1000  # so that every checkpoint ends a turn, in every run
    pi = DiscreteSeries([3, 1, -2], "Sp(6,R)")
    table = pi.k_types(6)
    k, m = list(table.items())[-1]
    check_every_step(lambda: (pi.multiplicity(k), pi.k_types(6)), (m, table))
    """)


def test_ctrl_c_at_every_step_of_running_latte():
    run_python(
        f"""{AT_EVERY_STEP}
    WATCHED = "programs.py", "subprocess.py"
    coins = PartitionFunction([1, 5, 10, 25])
    check_every_step(lambda: coins(100, "latte"), 242)
    assert all(child.status() == psutil.STATUS_ZOMBIE for child in psutil.Process().children())
    """,
        timeout=300,
    )
