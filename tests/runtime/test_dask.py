"""Dask, on a cluster of processes on this machine."""

import os
from textwrap import dedent

from helpers import run_python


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


def on_a_cluster(script, workers=1, threads=1, memory_limit=None):
    """Run a script with a ``client`` and an ``executor``, and check that no worker was restarted."""
    run_python(
        dedent(f"""
            import os
            from functools import partial
            from distributed import Client, LocalCluster
            from oracles import load
            from sage_upq import *
            from sage_upq.runtime.workers import gather

            cluster = LocalCluster(
                n_workers={workers}, threads_per_worker={threads}, memory_limit={memory_limit!r},
                host="127.0.0.1", dashboard_address=None,
            )
            with cluster, Client(cluster) as client:
                executor, processes = client.get_executor(), client.run(os.getpid)
                exec({dedent(script)!r})
                assert client.run(os.getpid) == processes
        """),
        timeout=300,
    )


def test_a_large_first_message():
    """Dask opens a message of over 10 MiB outside the main thread, where a fresh worker cannot import Sage."""
    on_a_cluster("""
        from operator import getitem
        task = partial(getitem, [bytes(12 * 2**20), DiscreteSeries([3, -1], "Sp(4,R)")], 1)
        assert gather(executor, [task], id) == [DiscreteSeries([3, -1], "Sp(4,R)")]
    """)


def test_a_worker_answers_while_one_part_holds_the_lock_and_another_arrives(tmp_path):
    """The first part reads a point from a pipe, under the lock, which is fed only after the worker has answered."""
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    on_a_cluster(
        f"""
        from pathlib import Path
        from sage_upq.runtime.clusters import submit

        point = map(Path.read_text, [Path({str(pipe)!r})])
        holding = submit(executor, partial(PartitionFunction([1, 5, 10, 25]), point))
        with open({str(pipe)!r}, "w") as pipe:
            waiting = submit(executor, DiscreteSeries([2, 1], "Sp(4,R)").formal_degree)
            while list(client.run(lambda dask_worker: dask_worker.state.executing_count).values()) != [2]:
                pass
            pipe.write("100")
        assert (holding.result(), waiting.result()) == (242, 1)
        """,
        threads=2,
    )


def test_a_sweep_keeps_to_the_limit_of_a_worker():
    on_a_cluster(
        """
        case = load("large.json")[1]
        pi = DiscreteSeries(case["lambda"])
        assert pi.multiplicity(case["mu"], executor=executor) == int(case["m"])
        assert pi.multiplicities([case["mu"]], executor) == [int(case["m"])]
        """,
        memory_limit="600MB",
    )


def test_the_workers_of_one_machine_share_its_memory():
    on_a_cluster(
        """
        from sage_upq.runtime.limits import available_memory, share_of_memory

        def set_the_free_memory():
            import sage_upq.runtime.limits
            sage_upq.runtime.limits.memory_left = lambda: [4000]

        client.run(set_the_free_memory)
        assert gather(executor, [available_memory, share_of_memory], id) == [4000, 1000]
        """,
        workers=2,
        threads=2,
    )


def test_fresh_workers_build_groups_off_their_main_thread():
    on_a_cluster("""
        for name in ("G2(2)", "SO*(8)", "Mp(4,R)", "SU(2) x F4(-20)"):
            pi = all_discrete_series(name, [2.5, 0.5] if name == "Mp(4,R)" else None)[1]
            table = pi.k_types(4)
            assert pi.multiplicities(table, executor) == list(table.values())
        assert PartitionFunction([1, 5, 10, 25])(100, "latte", executor=executor) == 242
    """)
