"""Threads and executors."""

import pickle
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from math import comb
from multiprocessing import get_context

import pytest

from sage_upq import DiscreteSeries, PartitionFunction
from sage_upq.runtime import cgroups
from sage_upq.runtime.limits import available_memory

from helpers import run_python
from oracles import load

CASES = load("paper.json")["multiplicities"] + load("large.json")[:1]
LARGE = CASES[-1]


def test_called_from_several_threads():
    def compute(case):
        return DiscreteSeries(case["lambda"]).multiplicity(case["mu"], algorithm="sweep", threads=2)

    with ThreadPoolExecutor(6) as pool:
        assert list(pool.map(compute, CASES * 3)) == [int(case["m"]) for case in CASES * 3]


@pytest.mark.parametrize("threads", [1, 2, 5])
def test_threads_do_not_change_the_result(threads):
    """Scaling by 10^20 needs many batches of primes. The paper gives the last piece of this ray."""
    t, pi = 10**20, DiscreteSeries([[473, 39, 1], [51, 5, 3, -572]])
    mu = f"({475 + t}, 40, 0 | 103/2, 9/2, 5/2, -1147/2-{t})"
    assert pi.multiplicity(mu, threads=threads) == 5790400 - 235000 * t + 2820 * t**2
    assert DiscreteSeries(LARGE["lambda"]).multiplicity(LARGE["mu"], threads=threads) == int(LARGE["m"])


@pytest.mark.parametrize("kind", ["threads", "processes"])
def test_executors(kind):
    executor = ThreadPoolExecutor(2) if kind == "threads" else ProcessPoolExecutor(2, get_context("spawn"))
    with executor:
        assert DiscreteSeries(LARGE["lambda"]).multiplicity(LARGE["mu"], executor=executor) == int(LARGE["m"])
        pi = DiscreteSeries([[2.5, -1.5], [1.5, -2.5]])
        mus = [[[3.5 + t, -1.5], [1.5, -3.5 - t]] for t in range(600)]
        assert pi.multiplicities(mus, executor=executor) == list(range(1, 601))
        assert pi.multiplicity(mus[-1], algorithm="residue", executor=executor) == 600
        tables = PartitionFunction.transportation(4, 4)
        assert tables([220, 215, 93, 64, -108, -286, -71, -127], executor=executor) == 1225914276768514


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


def test_dask_survives_a_killed_worker():
    run_python("""
        import os, signal, threading, time
        from distributed import Client, LocalCluster
        from oracles import load
        from sage_upq import DiscreteSeries

        case = load("large.json")[1]
        killed = []

        def kill_a_busy_worker(client, pids):
            deadline = time.monotonic() + 120
            while not killed and time.monotonic() < deadline:
                busy = [address for address, tasks in client.processing().items() if tasks]
                if busy:
                    os.kill(pids[busy[0]], signal.SIGKILL)
                    killed.append(busy[0])
                time.sleep(0.05)

        options = dict(n_workers=2, threads_per_worker=1, processes=True, host="127.0.0.1", dashboard_address=None)
        with LocalCluster(**options) as cluster, Client(cluster) as client:
            executor = client.get_executor()
            pi = DiscreteSeries([4, -1], "Sp(4,R)")
            table = pi.k_types(height=6)
            assert pi.multiplicities(table, executor, algorithm="residue") == list(table.values())

            killer = threading.Thread(target=kill_a_busy_worker, args=(client, client.run(os.getpid)), daemon=True)
            killer.start()
            assert DiscreteSeries(case["lambda"]).multiplicity(case["mu"], executor=executor) == int(case["m"])
            assert killed
    """)


class Recording(ThreadPoolExecutor):
    """A pool of threads that keeps what it is given."""

    def __init__(self):
        super().__init__(2)
        self.tasks = []

    def submit(self, function, task, token):
        self.tasks.append(task)
        return super().submit(function, task, token)


@pytest.mark.parametrize("algorithm", [None, "vertices", "latte", "residue", "laurent"])
def test_a_pool_of_threads_gets_work_without_sage(algorithm):
    function, pi = PartitionFunction.kostant("B3"), DiscreteSeries([300, 100, -200], "Sp(6,R)")
    h, mu = [10**9, 10**8, 10**7], [1502, 300, -1202]
    for call, point in ((function, h), (pi.multiplicity, mu), (pi.multiplicities, [mu])):
        with Recording() as pool:
            assert call(point, algorithm=algorithm, executor=pool) == call(point) not in (0, [0])
        assert bool(pool.tasks) == (algorithm not in ("residue", "laurent"))
        assert all(b"sage." not in pickle.dumps(task) for task in pool.tasks)


@pytest.mark.parametrize("algorithm", [None, "latte", "residue"])
def test_any_other_executor_gets_the_work_of_a_partition_function(algorithm):
    class Pickling(Executor):
        calls = 0

        def submit(self, *call):
            self.calls += 1
            function, *arguments = pickle.loads(pickle.dumps(call))
            future = Future()
            future.set_result(function(*arguments))
            return future

    executor = Pickling()
    assert PartitionFunction([1, 2, 2])(10**20, algorithm, executor=executor) == comb(10**20 // 2 + 2, 2)
    assert executor.calls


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


@pytest.mark.parametrize(
    ("membership", "files"),
    [
        (
            "0::/job/step",
            {
                "job/step/memory.max": "max",
                "job/step/memory.current": "50",
                "job/step/cpu.max": "max 100000",
                "job/memory.max": "1000",
                "job/memory.current": "900",
                "job/memory.stat": "anon 700\ninactive_file 200",
                "job/cpu.max": "250000 100000",
            },
        ),
        (
            "4:memory:/job\n3:cpu,cpuacct:/job",
            {
                "memory/memory.limit_in_bytes": "1000",
                "memory/memory.usage_in_bytes": "700",
                "cpu,cpuacct/cpu.cfs_quota_us": "-1",
                "cpu,cpuacct/cpu.cfs_period_us": "100000",
                "cpu,cpuacct/job/cpu.cfs_quota_us": "300000",
                "cpu,cpuacct/job/cpu.cfs_period_us": "100000",
            },
        ),
    ],
)
def test_nested_control_groups(membership, files, tmp_path, monkeypatch):
    for name, text in {**files, "membership": membership}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text + "\n")
    monkeypatch.setattr(cgroups, "ROOT", tmp_path)
    monkeypatch.setattr(cgroups, "MEMBERSHIP", tmp_path / "membership")
    assert available_memory() == 300
    assert list(cgroups.cores_allowed()) == [3]
