"""The multiplicity of a K-type, by Blattner's formula."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import islice

from sage_upq.counting.enumeration import MAX_STEPS, check_hopeful, signed_count
from sage_upq.counting.terms import Valid
from sage_upq.counting.transfer import transfer_count
from sage_upq.kernels.sweep.values import value
from sage_upq.partitions.counting import check_algorithm, count_by, enumeration_budget
from sage_upq.residues.sums import most_terms, too_large_for_residues
from sage_upq.runtime.limits import TooLargeError
from sage_upq.runtime.lock import locked
from sage_upq.runtime.progress import tracked
from sage_upq.runtime.workers import Workers, gather_with_progress
from sage_upq.series.parameter import Parameter
from sage_upq.series.tables import multiplicity_by_folding
from sage_upq.vectors import Vector

#: The most tasks to give an executor for one list or one sum.
_MAX_TASKS = 256

#: With more valid elements than this, a direct count is faster without them.
_MAX_LISTED_TERMS = 1000


def check_series_algorithm(parameter: Parameter, algorithm: str | None) -> None:
    """Refuse an algorithm that cannot run for this series."""
    check_algorithm(algorithm, parameter.network, "the group U(p,q), SU(p,q) or Spin(2n,1)")


def multiplicity(parameter: Parameter, mu: Vector, algorithm: str | None, workers: Workers) -> int:
    """Return the multiplicity of the regular dominant ``mu``."""
    offset, network = parameter.offset(mu), parameter.network
    if offset is None or min(offset) < 0:
        return 0
    if algorithm == "enumerate":
        return _enumerated(parameter, offset, MAX_STEPS)
    if algorithm is None and (budget := enumeration_budget(network, parameter.root_count, len(offset))):
        with suppress(TooLargeError):
            return _enumerated(parameter, offset, budget)
    if algorithm in (None, "sweep") and network:
        return value(network, parameter.point(offset), workers)

    terms = affordable_terms(parameter, parameter.valid(offset), algorithm)
    if workers.executor is None:
        return _sum_of_terms(parameter, terms, algorithm)
    tasks: list[Callable[[], int]] = [partial(_sum_of_terms, parameter, part, algorithm) for part in _parts(terms)]
    return sum(gather_with_progress(workers.executor, tasks, "terms"))


def _enumerated(parameter: Parameter, offset: Vector, budget: int) -> int:
    check_hopeful(offset, parameter.root_count - len(offset) + 1, budget)
    if parameter.network:
        return transfer_count(parameter.network, parameter.point(offset), budget)
    most = min(budget // (len(offset) * 20), _MAX_LISTED_TERMS)  # a valid element costs about that many steps
    targets = {term.offset: term.sign for term in islice(parameter.valid(offset), most + 1)}
    if len(targets) > most:
        return multiplicity_by_folding(parameter, offset, budget)
    return signed_count(parameter.system.noncompact, targets, budget)


def affordable_terms(parameter: Parameter, terms: Iterator[Valid], algorithm: str | None) -> list[Valid]:
    """List the ``terms``, unless they are too many for a sum term by term."""
    size = parameter.root_count, parameter.datum.rank
    most = max(most_terms(*size), 1000 if algorithm == "latte" else 0)
    listed = list(islice(terms, most + 1))
    if len(listed) > most:
        raise too_large_for_residues(*size, len(listed))
    return listed


@locked
def _sum_of_terms(parameter: Parameter, terms: Sequence[Valid], algorithm: str | None) -> int:
    system = parameter.vectors
    points = ((term.sign, parameter.embedded(term.offset)) for term in tracked(terms, "terms"))
    return sum(sign * count_by(system, h, algorithm) for sign, h in points if system.contains(h))


def _parts(items: Sequence) -> list[Sequence]:
    size = len(items) // _MAX_TASKS + 1
    return [items[start : start + size] for start in range(0, len(items), size)]


@locked
def multiplicities(
    parameter: Parameter, mus: Sequence[tuple[Vector, int]], algorithm: str | None, workers: Workers
) -> list[int]:
    """Return the multiplicity of each dominant weight, times the sign that comes with it."""
    if workers.executor is None:
        listed = tracked(mus, "K-types")
        return [sign and sign * multiplicity(parameter, mu, algorithm, workers) for mu, sign in listed]
    alone = Workers(threads=workers.threads or 1)
    tasks: list[Callable[[], list[int]]] = [
        partial(multiplicities, parameter, part, algorithm, alone) for part in _parts(mus)
    ]
    return [m for part in gather_with_progress(workers.executor, tasks, "K-types") for m in part]
