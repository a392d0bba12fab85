"""The sweep, for networks: the whole sum at once, by the compiled kernel."""

from collections.abc import Iterator
from math import inf

from sage.rings.rational_field import QQ

from sage_upq.algorithms import set_up
from sage_upq.algorithms.algorithm import Algorithm
from sage_upq.aliases import SageRational
from sage_upq.blattner.sums import BlattnerSum
from sage_upq.blattner.terms import Stretch
from sage_upq.kernels.sweep import values
from sage_upq.kernels.sweep.cost import check_tables, unpruned_seconds
from sage_upq.kernels.sweep.line import sample_line
from sage_upq.kernels.sweep.network import Network
from sage_upq.pieces.lines import Summand
from sage_upq.pieces.piece import interpolate
from sage_upq.runtime.attempt import Attempt
from sage_upq.vectors import Offset, scaled


def applies(total: BlattnerSum) -> bool:
    """Tell whether the sum is that of a network. A star is done by interlacing, which needs a dominant base."""
    found = total.frame.network
    return found is not None and (found.degree > 0 or min(total.base, default=1) > 0)


def network(total: BlattnerSum) -> Network:
    """Return the network of a sum that has one."""
    assert total.frame.network is not None
    return total.frame.network


def _commit_to_many(total: BlattnerSum, attempt: Attempt) -> None:
    """Give a rough price for a ray or a density, which may take several sweeps with a graph each."""
    check_tables(network(total))
    attempt.commit(unpruned_seconds(network(total)))


def _value(total: BlattnerSum, offset: Offset, attempt: Attempt) -> int:
    return values.value(network(total), total.point(offset), attempt)


def _summands(total: BlattnerSum, stretch: Stretch, attempt: Attempt) -> Iterator[Summand]:
    _commit_to_many(total, attempt)
    line = total.point(stretch.offset), scaled(total.frame.embedded(stretch.velocity), 2)
    for first, last, found in sample_line(network(total), *line, *stretch.span, attempt.workers):
        yield Summand(first, last, [interpolate(first, scaled(found, stretch.sign))])


def _density(
    total: BlattnerSum, offset: Offset, at: tuple[BlattnerSum, Offset] | None, attempt: Attempt
) -> SageRational:
    """Scaled up so, the shift by rho_n in a point only decides ties, towards the inside of the cone."""
    _commit_to_many(total, attempt)
    other, point = at or (total, offset)
    weight = sum(map(abs, network(total).root_sum)) + 1
    tope = total._replace(base=scaled(total.base, weight)).point(scaled(offset, weight))
    return QQ(values.density(network(total), tope, total.frame.positions(other.base, point)))


def _has_density(total: BlattnerSum, offset: Offset, attempt: Attempt) -> bool:
    _commit_to_many(total, attempt)
    return values.has_density(network(total), total.frame.positions(total.base, offset))


ALGORITHM = Algorithm(
    name="sweep",
    title="the sweep",
    set_up=set_up.SWEEP,
    value=_value,
    summands=_summands,
    density=_density,
    has_density=_has_density,
    applies=applies,
    needs="the group U(p,q), SU(p,q) or Spin(m,1), or as vectors Delta+(A,B) or the positive roots of type A",
    has_price=True,
    counts_work=False,
    leeway=inf,  # memory stops it long before time does, and the kernel has a limit on its steps
)
