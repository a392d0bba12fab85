"""Other programs end with the Python that started them."""

import subprocess
import time
from pathlib import Path

import psutil

from helpers import python_command


def eventually(condition):
    """Wait for a condition. The minute is only there so that a failure ends."""
    deadline = time.monotonic() + 60
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return found


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_latte_does_not_outlive_a_killed_python():
    script = """
        from sage_upq import PartitionFunction
        print("imported", flush=True)
        PartitionFunction.transportation(6, 6)([99, 98, 97, 96, 60, 90, *[-90] * 6], "latte")
    """
    with subprocess.Popen(python_command(script), stdout=subprocess.PIPE) as python:
        try:
            python.stdout.readline()
            parent = psutil.Process(python.pid)
            (latte,) = eventually(lambda: [child for child in parent.children() if child.name() == "count"])
            eventually(lambda: Path(latte.cwd(), "log").read_text())  # it is at work
            started, folder = parent.children(recursive=True), Path(latte.cwd())
        finally:
            python.kill()
    eventually(lambda: all(map(has_ended, started)))
    assert not folder.exists()
