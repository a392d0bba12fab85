"""The questions about K-types that the planner answers, and its refusals in the words of K-types."""

from collections.abc import Callable, Sequence
from functools import partial

from sage_upq.counting import planner, rays
from sage_upq.counting.race import Refusal, refusing
from sage_upq.formulas.signed_list import Block, SignedList
from sage_upq.groups.real_form import RealForm
from sage_upq.pieces.ray import Ray
from sage_upq.reading.values import brief
from sage_upq.runtime.limits import TooLargeError
from sage_upq.runtime.lock import locked
from sage_upq.runtime.progress import tracked
from sage_upq.runtime.workers import Workers, gather_with_progress, parts
from sage_upq.vectors import Doubled, plus


def _in_block(group: RealForm, block: Block, algorithm: str | None, mu: Doubled, workers: Workers) -> int:
    if (offset := block.offset(mu)) is None:
        return 0
    with refusing(lambda: f"this K-type of {group.name()}, at height {brief(sum(offset))} above the lowest,"):
        return planner.value_of_parts(block.parts, offset, algorithm, workers)


def multiplicity(sums: SignedList, algorithm: str | None, mu: Doubled, workers: Workers) -> int:
    """Return the multiplicity of the dominant ``mu``."""
    blocks = tracked(sums.blocks, "chambers") if len(sums.blocks) > 1 else sums.blocks
    return sum(_in_block(sums.group, block, algorithm, mu, workers) for block in blocks)


@locked
def each(value_at: Callable[[Doubled, Workers], int], mus: Sequence[Doubled], workers: Workers) -> list[int]:
    """Return the value at each weight. An executor gets runs of them, so the function must be one that pickles."""
    if len(mus) == 1:  # the executor gets the parts of its kernel
        return [value_at(mus[0], workers)]
    if (executor := workers.for_sage().executor) is None:  # so does a pool of threads, for each K-type
        return [value_at(mu, workers) for mu in tracked(mus, "K-types")]
    alone = Workers(threads=workers.threads or 1)
    tasks: list[Callable[[], list[int]]] = [partial(each, value_at, run, alone) for run in parts(mus)]
    return [m for run in gather_with_progress(executor, tasks, "K-types") for m in run]


def multiplicities(sums: SignedList, mus: Sequence[Doubled], algorithm: str | None, workers: Workers) -> list[int]:
    """Return the multiplicity of each dominant weight."""
    return each(partial(multiplicity, sums, algorithm), mus, workers)


def ray(sums: SignedList, start: Doubled, direction: Doubled, algorithm: str | None, workers: Workers) -> Ray:
    """Return the signed multiplicity at ``start + t * direction``."""
    lines = [
        rays.Line(parts, system.split(plus(start, origin, -1)), system.split(direction))
        for system, origin, parts in sums.blocks
    ]
    try:
        return rays.total_ray(lines, algorithm, workers)
    except Refusal as refusal:
        advice = "Single K-types near the lowest, and tables, would work."
        raise TooLargeError(f"{sums.group.name()} is too large for this ray. {advice} {refusal}") from None
