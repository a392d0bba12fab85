"""Timing, and the lines of the report."""

import os
import resource
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from statistics import median
from time import perf_counter


def once(call):
    start = perf_counter()
    return call(), perf_counter() - start


def repeated(call):
    """Return the result and the median time of the calls that fit in a second. The package never keeps an answer."""
    seconds = []
    while sum(seconds) < 1:
        result, elapsed = once(call)
        seconds.append(elapsed)
    return result, median(seconds)


def in_alternation(calls, rounds=9):
    """Return the median time of each call. They take turns, so that a slow spell of the machine falls on all alike."""
    return list(map(median, zip(*([once(call)[1] for call in calls] for _ in range(rounds)))))


def _with_peak(function, *arguments):
    result = function(*arguments)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return result, peak * (1 if os.uname().sysname == "Darwin" else 1024)


def in_new_process(function, *arguments):
    """Return the result of a call in a process with empty caches, and that process's peak memory in bytes."""
    with ProcessPoolExecutor(1, mp_context=get_context("spawn")) as pool:
        return pool.submit(_with_peak, function, *arguments).result()


def duration(seconds):
    return (
        f"{seconds * 1000:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s" if seconds < 999 else f"{seconds:,.0f} s"
    )


def heading(title, *columns):
    print(f"\n## {title}\n")
    row(*columns)
    row(*["---"] * len(columns))


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def versus(result, seconds, peer):
    """Compare the results, and return the cells: our time, the peer's, and the ratio."""
    if peer.result is not None:
        check(result, peer.result)
    bound = "" if peer.result is not None else "> "
    ratio = peer.seconds / seconds
    return (
        duration(seconds),
        bound + duration(peer.seconds),
        bound + (f"{ratio:,.0f}" if ratio >= 10 else f"{ratio:.2g}"),
    )


def check(result, expected):
    if result != expected:
        raise AssertionError(f"the results differ: {result} here, {expected} from the peer or the reference")
