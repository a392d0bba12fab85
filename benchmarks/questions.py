"""Seeded questions for the planner: any rank up to 30, any chamber, near and far, values and tables."""

from collections.abc import Callable
from functools import partial
from random import Random
from typing import NamedTuple

from sage.all import vector

from sage_upq import AqModule, DiscreteSeries, KType, PartitionFunction, RealForm

from cases import load

EXCEPTIONAL = [("G", 2), ("F", 4), ("E", 6), ("E", 7), ("E", 8)]
MAX_RANK = 30


class Question(NamedTuple):
    """``ask(algorithm=...)`` answers it. ``kind`` is the field of an algorithm that it needs."""

    label: str
    kind: str
    ask: Callable
    expected: int | None = None


def _log_uniform(random, low, high):
    return round(low * (high / low) ** random.random())


def _group(random):
    """Return a group whose chamber has one noncompact simple root, a few, about half, or only those."""
    if random.random() < 0.12:
        letter, rank = random.choice(EXCEPTIONAL)
    else:
        letter, rank = random.choice("AABCD"), _log_uniform(random, 4, MAX_RANK)
    count = random.choice([1, 1, 2, 2, 3, 4, (rank + 1) // 2, rank])
    nodes = sorted(random.sample(range(1, rank + 1), min(count, rank)))
    return RealForm([letter, rank], nodes, "coroots"), f"{letter}{rank} {nodes}"


def _representation(random):
    """Return a discrete series near the walls or far from them, or now and then a module with cohomology."""
    group, label = _group(random)
    if random.random() < 0.15:
        xi = [int(random.random() < 0.75) for _ in range(group.rank())]
        if (module := AqModule(xi, 0, group)).cohomological_degree():
            return module, f"{label}, A_q"
    scale = random.choice([1, 1, 1, 20, 1000])
    labels = [scale * random.choice([1, 1, 2, 3]) for _ in range(group.rank())]
    return DiscreteSeries(labels, group), f"{label}, lambda near {scale}"


def _value(random):
    """Ask for the lowest K-type plus multiples of a few of the roots of u in p, or of all."""
    one, label = _representation(random)
    parameter = one._parameter
    roots = [vector(parameter.system.vector(root)) for root in parameter.vectors]
    lowest = vector(one.lowest_k_type().harish_chandra_parameter())
    while True:
        chosen = random.choices(roots, k=random.choice([1, 2, 3, 5, 8, 15, len(roots)]))
        size = _log_uniform(random, 1, random.choice([5, 30, 300, 10**5]))
        try:
            k = KType(lowest + sum(random.randint(1, size) * root for root in chosen), one.group())
        except ValueError:  # it is singular
            continue
        return Question(f"{label}, {len(chosen)} roots up to {size} times", "value", partial(one.multiplicity, k))


def _total_multiplicity(one, height, algorithm):
    return sum(one.k_types(height, algorithm=algorithm).values())


def _table(random):
    one, label = _representation(random)
    height = _log_uniform(random, 4, max(30, 1000 // one.group().rank()))
    return Question(f"{label}, table to {height}", "table", partial(_total_multiplicity, one, height))


def _partitions(random):
    rank, largest = random.randint(1, 6), random.choice([1, 2, 3, 10, 100])
    count = rank + random.randint(1, 8)
    vectors = [(1 + random.randint(0, largest), *random.choices(range(largest + 1), k=rank - 1)) for _ in range(count)]
    size = _log_uniform(random, 2, random.choice([30, 10**9]))
    point = sum(random.randint(0, size) * vector(own) for own in vectors)
    label = f"{count} vectors in rank {rank} with entries to {largest}, up to {size} times"
    return Question(label, "value", partial(PartitionFunction(vectors), point))


def seeded_question(seed):
    random = Random(seed)
    (make,) = random.choices([_value, _table, _partitions], weights=[7, 2, 1])
    question = make(random)
    return question._replace(label=f"seed {seed}: {question.label}")


def reference_questions():
    for line, case in enumerate(load("planner.jsonl"), 1):
        series = DiscreteSeries(case["lambda"], RealForm(case["cartan_type"], case["noncompact"], "coroots"))
        label = "line {}: {}{} {}".format(line, *case["cartan_type"], case["noncompact"])
        ask = partial(series.multiplicity, highest_weight=case["highest_weight"])
        yield Question(label, "value", ask, int(case["m"]))
