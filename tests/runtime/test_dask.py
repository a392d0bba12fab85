"""Dask, on a cluster of processes on this machine."""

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
