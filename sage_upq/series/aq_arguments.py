"""Reading the arguments of a module A_q(lambda), in each of the ways that it can be named."""

from functools import reduce

from sage_upq.aliases import Input, SageInteger
from sage_upq.groups.parameters import read_integral
from sage_upq.groups.positive_system import perturbed, positive_system
from sage_upq.groups.real_form import RealForm, Upq
from sage_upq.reading.values import brief, is_list, read_integer, read_list, read_vector
from sage_upq.vectors import Doubled, Vector, dot, plus, scaled


def is_number_zero(value: Input) -> bool:
    """Tell whether ``value`` is the number 0, which stands for the zero weight of any group."""
    return value.strip() == "0" if isinstance(value, str) else not is_list(value) and bool(value == 0)


def read_lam(lam: Input, group: RealForm) -> Doubled:
    return (0,) * group.root_datum().dimension if is_number_zero(lam) else read_integral(lam, group, "lam")


def from_signatures(signatures: Input, lam: Input) -> tuple[RealForm, list[int], list[SageInteger]]:
    """Return U(p,q), and xi and lam as flat lists."""
    items, what = read_list(signatures, "the signatures"), "a signature (p, q)"
    if not all(is_list(item) or isinstance(item, str) for item in items):
        raise ValueError(f"without a group, give signatures such as [(1, 1), (1, 0)], not {brief(signatures)}")
    pairs = [[read_integer(x, f"an entry of {what}", 0) for x in read_vector(item, what, 2)] for item in items]
    if not all(map(any, pairs)):
        raise ValueError("a factor U(0,0) is not allowed among the signatures")
    group = Upq(*(sum(pair[side] for pair in pairs) for side in (0, 1)))
    values = (
        [0] * len(pairs)
        if is_number_zero(lam)
        else read_vector(lam, "lam, with one integer for each signature,", len(pairs))
    )
    places = [i for side in (0, 1) for i, pair in enumerate(pairs) for _ in range(pair[side])]
    return group, [-i for i in places], [values[i] for i in places]


def state_of(group: RealForm, xi: Vector, lam: Doubled) -> tuple[object, ...]:
    """Check ``lam`` against the roots, after moving both weights so that ``xi`` is in K's chamber."""
    datum, text = group.root_datum(), group.coordinates().text
    for root in datum.positive_roots.values():
        if dot(lam, root.coroot) and not dot(xi, root.coroot):
            raise ValueError(
                f"lam must be orthogonal to the Levi factor, which has the root {text(scaled(root.vector, 2))}"
            )
    moves = []
    while behind := next((root for root in datum.compact_simple if dot(xi, root.coroot) < 0), None):
        xi, lam = behind.reflect(xi), behind.reflect(lam)
        moves.append(behind)
    system = positive_system(datum, perturbed(datum, xi))
    levi = tuple(i for i, root in enumerate(system.simple) if not dot(xi, root.coroot))
    shifted = plus(lam, system.twice_rho_outside(levi))
    if behind := next((root for root in system.simple if dot(shifted, root.coroot) < 0), None):
        name = text(reduce(lambda x, move: move.reflect(x), moves[::-1], scaled(behind.vector, 2)))
        raise ValueError(f"lam is outside the weakly fair range: lam + rho(u) is negative on the root {name} of u")
    return group, plus(lam, system.twice_rho), system.twice_rho, levi
