"""Threads and executors."""

import pickle
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from math import comb
from multiprocessing import get_context

import pytest

from sage_upq import DiscreteSeries, PartitionFunction
from sage_upq.runtime import limits
from sage_upq.runtime.workers import gather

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


class Recording(ThreadPoolExecutor):
    """A pool of threads that keeps what it is given."""

    def __init__(self):
        super().__init__(2)
        self.tasks = []

    def submit(self, function, task, *rest):
        self.tasks.append(task)
        return super().submit(function, task, *rest)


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


def test_the_workers_of_a_pool_share_the_memory(monkeypatch):
    monkeypatch.setattr(limits, "memory_left", lambda: [3000])
    with ThreadPoolExecutor(3) as pool:
        assert gather(pool, [limits.share_of_memory, limits.available_memory], print) == [1000, 3000]
    assert limits.share_of_memory() == 3000


def test_a_pool_that_forks_in_the_middle_of_a_turn():
    run_python(
        """
        from concurrent.futures import ProcessPoolExecutor
        from multiprocessing import get_context
        from sage_upq.runtime.checkpoints import checkpoint
        from sage_upq.runtime.turns import Pausable, pause

        with ProcessPoolExecutor(1, get_context("fork")) as pool:
            call = Pausable(lambda: pool.submit(checkpoint).result(60), lambda work: pause())
            call.run()
            assert call.has_returned
    """,
        timeout=120,
    )
