"""Running the kernel over a graph: eight lanes at a time, on threads, or in parts on an executor."""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from functools import partial
from math import ceil

from sage_upq.kernels.primes import LANE_BYTES, LANE_COUNT
from sage_upq.kernels.sweep.cost import unpruned_seconds
from sage_upq.kernels.sweep.graph import Graph
from sage_upq.kernels.sweep.kernel import Pass, Plan
from sage_upq.kernels.sweep.network import Network, Point
from sage_upq.runtime.attempt import Attempt
from sage_upq.runtime.limits import SMALL_MEMORY, TooLargeError, check_memory, share_of_memory
from sage_upq.runtime.lock import unlocked
from sage_upq.runtime.progress import Progress
from sage_upq.runtime.workers import ThreadPool, Workers, gather, gather_with_progress

#: A prime, and the exponents to use with it.
Lane = tuple[int, Point]

#: The most operations, each on eight lanes, in one call: some two months of one core.
MAX_WORK = 10**15

#: A pass with less work than this, a few hundredths of a second, is not worth splitting among threads.
_SHORT_WORK = 10**7

#: The seconds of one operation on one thread, from U(5,5) to U(7,6).
_OPERATION_TIME = 2.5e-9

_LARGE_MEMORY = 10**9


def residues(network: Network, tope: Point, lanes: Sequence[Lane], density: bool, attempt: Attempt) -> list[int]:
    """Return, for each lane, the polynomial of the topes of ``tope`` at its exponents, modulo its prime."""
    workers = attempt.workers
    if workers.executor is None:
        with unlocked():
            return _residues_here(network, tope, None, lanes, density, attempt)
    attempt.commit(unpruned_seconds(network) * ceil(len(lanes) / LANE_COUNT))  # only the parts build the graph
    return _residues_in_parts(network, tope, lanes, density, workers.executor, workers.threads or 1)


def _batches(lanes: Sequence[Lane], size: int) -> list[Sequence[Lane]]:
    return [lanes[start : start + size] for start in range(0, len(lanes), size)]


def _residues_in_parts(
    network: Network, tope: Point, lanes: Sequence[Lane], density: bool, executor: Executor, threads: int
) -> list[int]:
    """Send out one part for each entry of the root and each batch of primes."""
    entries = [k for k, kind in enumerate(network.kinds) if kind == 0] if network.permuted else [0]
    batches = _batches(lanes, LANE_COUNT * (len(lanes) // (64 * LANE_COUNT) + 1))
    alone = Attempt(Workers(threads))
    tasks: list[Callable[[], list[int]]] = [
        partial(_residues_here, network, tope, entry, batch, density, alone) for entry in entries for batch in batches
    ]
    flat = [value for part in gather_with_progress(executor, tasks, "sweep") for value in part]
    return [sum(flat[j :: len(lanes)]) % prime for j, (prime, _) in enumerate(lanes)]


def _residues_here(
    network: Network, tope: Point, root_entry: int | None, lanes: Sequence[Lane], density: bool, attempt: Attempt
) -> list[int]:
    graph = Graph(network, tope, root_entry)
    if not graph.states():
        return [0] * len(lanes)
    plan, threads = Plan(graph), attempt.workers.thread_count()
    sharing = threads if plan.work > _SHORT_WORK else 1
    attempt.commit(ceil(len(lanes) / LANE_COUNT) * plan.work * _OPERATION_TIME / sharing)
    width = _affordable_width(plan, threads)
    if LANE_BYTES * width * plan.peak > _LARGE_MEMORY:  # as many passes, but all of one width
        width = ceil(len(lanes) / ceil(len(lanes) / width))
    batches = _batches(lanes, width)
    work = plan.work * len(batches)
    if work > MAX_WORK:
        raise TooLargeError(f"this sweep is too large: it takes {work:,} steps, and the limit is {MAX_WORK:,}")
    passes = [partial(Pass, plan, batch, density, width) for batch in batches]

    with Progress("sweep", work) as progress:
        if plan.work > _SHORT_WORK:
            parts = [_run_long(plan, start(), threads, progress) for start in passes]
        elif work > _SHORT_WORK and threads > 1 and plan.work > _SHORT_WORK // 20:
            with ThreadPool(threads) as pool:
                tasks = [partial(_run_short, plan, start) for start in passes]
                parts = gather(pool, tasks, lambda _: progress.advance(plan.work))
        else:
            parts = []
            for start in passes:
                parts.append(_run_short(plan, start))
                progress.advance(plan.work)
    return [value for part in parts for value in part]


def _affordable_width(plan: Plan, threads: int) -> int:
    """Return how many lanes of the states fit in memory, beside the full-width blocks that are being filled."""
    per_lane = LANE_BYTES * plan.peak
    if LANE_COUNT * per_lane <= SMALL_MEMORY:
        return LANE_COUNT
    filling = LANE_BYTES * LANE_COUNT * plan.largest_block * threads
    width = (share_of_memory() * 9 // 10 - filling) // per_lane
    if width < 1:
        check_memory((per_lane + filling) * 10 // 9, "this sweep")
    return max(1, min(width, LANE_COUNT))


def _run_short(plan: Plan, start: Callable[[], Pass]) -> list[int]:
    run = start()
    for layer in plan.layers:
        for block in layer:
            run.fill(block)
    return run.residues()


def _run_long(plan: Plan, run: Pass, threads: int, progress: Progress) -> list[int]:
    """Fill each layer on a pool of threads. The calling thread only waits, so Ctrl-C reaches it at once."""
    pool = ThreadPool(threads)
    try:
        for layer in plan.layers:
            gather(pool, (partial(run.fill, block) for block in layer), progress.advance)
        return run.residues()
    finally:
        run.stop()
        pool.shutdown(cancel_futures=True)
        run.release()
