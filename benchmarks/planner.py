"""
The default choice of algorithm, beside every named one, on the questions of ``questions.py``.

Each call is a first call, in a process that is forked for it and ended when its time is up.
"""

import gc
import resource
from collections import Counter
from multiprocessing import get_context
from time import perf_counter
from typing import NamedTuple

from sage_upq import TooLargeError
from sage_upq.counting.planner import names

from measure import check, duration, heading, row
from questions import reference_questions, seeded_question

#: The targets: the default takes at most FACTOR times the best named algorithm plus SLACK seconds; it refuses nothing
#: that one of them answers in ANSWERABLE seconds; and a refusal takes at most PROMPT seconds.
FACTOR, SLACK, ANSWERABLE, PROMPT = 5, 0.1, 10, 1

#: The planner's constants were tuned on the seeds below this.
FIRST_SEED = 1000

MEMORY_CAP = 12 * 10**9


class Outcome(NamedTuple):
    """``state`` is 'answered', 'refused', 'unfinished', or 'other' for an algorithm that does not apply."""

    state: str
    seconds: float
    value: object = None


def _ask(question, algorithm, connection):
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP))
    start = perf_counter()
    try:
        state, value = "answered", int(question.ask(algorithm=algorithm))
    except (TooLargeError, MemoryError) as error:
        state, value = "refused", str(error)
    except ValueError as error:
        if "needs" not in str(error):
            raise
        state, value = "other", None
    connection.send(Outcome(state, perf_counter() - start, value))


def outcome(question, algorithm, seconds):
    context = get_context("fork")
    ours, theirs = context.Pipe()
    gc.freeze()  # or the child's first collection would copy all of Sage
    process = context.Process(target=_ask, args=(question, algorithm, theirs))
    process.start()
    theirs.close()
    try:
        return ours.recv() if ours.poll(seconds) else Outcome("unfinished", seconds)
    finally:
        process.kill()
        process.join()


def best_named(question, default):
    """Return the fastest name and its outcome, giving each only the time in which it could matter."""
    limits = {"answered": default.seconds, "refused": ANSWERABLE, "unfinished": default.seconds / FACTOR}
    best, limit = (None, None), limits[default.state]
    for name in names(question.kind):
        found = outcome(question, name, limit + SLACK)
        if found.state == "answered":
            if default.state == "answered":
                check(found.value, default.value)
            if best[1] is None or found.seconds < best[1].seconds:
                best, limit = (name, found), min(limit, found.seconds)
    return best


def missed_target(default, best):
    if default.state == "refused":
        return "refused" if best else "slow refusal" if default.seconds > PROMPT else None
    return "slow" if best and default.seconds > FACTOR * best.seconds + SLACK else None


def planner(options):
    heading("Questions where the planner misses a target", "question", "miss", "by default", "best named", "its time")
    questions = [*reference_questions(), *map(seeded_question, range(FIRST_SEED, FIRST_SEED + options.seeds))]
    states, winners, losses, slowest_refusal = Counter(), Counter(), [], 0
    for question in questions:
        default = outcome(question, None, ANSWERABLE)
        if question.expected is not None:
            check(default.value, question.expected)
        name, best = best_named(question, default)
        states[default.state] += 1
        if miss := missed_target(default, best):
            row(question.label, miss, duration(default.seconds), name, best and duration(best.seconds))
        if default.state == "refused":
            slowest_refusal = max(slowest_refusal, default.seconds)
        if best is not None:
            winners[name] += 1
            if best.seconds > SLACK / FACTOR:
                losses.append(default.seconds / best.seconds)

    heading(f"The planner on {len(questions)} questions", "what", "found")
    row("answered; refused", f"{states['answered']}; {states['refused']}")
    row(f"neither, after {ANSWERABLE} s", states["unfinished"])
    row("the slowest refusal", duration(slowest_refusal))
    losses.sort()
    label = f"default over best named, where that takes over {duration(SLACK / FACTOR)}"
    row(label, f"median {losses[len(losses) // 2]:.1f}, worst {losses[-1]:.1f}, of {len(losses)}")
    row("the best named algorithm", ", ".join(f"{name} {count}" for name, count in winners.most_common()))
