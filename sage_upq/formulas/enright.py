"""
Enright's formula: a unitary highest weight module is a signed list of generalised Verma modules.

Each of those is the Blattner sum of the holomorphic chamber, at a conjugate of the infinitesimal character c. The
conjugates come from a smaller Hermitian root system. Its noncompact positive roots are those that pair with c to a
negative integer, and are orthogonal to every root that is orthogonal to c. If one of the latter is long, only short
roots are taken.

There is a term for each chamber of that system that holds its compact positive roots. Such a chamber is told by the
noncompact roots that have become positive on c. They can be any set that holds, with a root, the higher ones that are
not orthogonal to it. Reflecting c in them from the highest down gives the term, and their number gives its sign.
In a product, the smaller system is that of all the simple factors together.
"""

from collections.abc import Iterable, Iterator
from itertools import islice

from sage_upq.formulas.parameter import Parameter
from sage_upq.formulas.signed_list import MAX_SUMS
from sage_upq.groups.hermitian import HermitianFactor
from sage_upq.runtime.limits import TooLargeError
from sage_upq.runtime.progress import tracked
from sage_upq.vectors import Doubled, Root, dot


def _reflecting_roots(top: Parameter, factor: HermitianFactor) -> list[Root]:
    """Return the noncompact positive roots of the smaller system in one factor, from the highest down."""
    system, b = top.system, factor.b
    # The root b is long, so a noncompact root is long if its coroot holds that of b once.
    is_long = {key: coroot[b] == 1 for key, coroot in top.datum.table}
    roots = {key: Root(system.vector(key), system.coroot(key)) for key in reversed(factor.roots())}
    twice = {key: dot(top.lam, root.coroot) for key, root in roots.items()}
    singular = [key for key in roots if not twice[key]]  # c is regular for K
    only_short = any(is_long[key] for key in singular) and not all(is_long[key] for key in roots)
    return [
        root
        for key, root in roots.items()
        if twice[key] < 0
        and twice[key] % 2 == 0
        and not (only_short and is_long[key])
        and not any(dot(root.vector, roots[other].coroot) for other in singular)
    ]


def _conjugates(lam: Doubled, roots: list[Root]) -> Iterator[tuple[int, Doubled]]:
    """Yield the signs and the points, ``lam`` first. A set of roots is kept as the bits of an integer."""
    needed = [
        sum(1 << i for i, higher in enumerate(roots[:j]) if dot(higher.vector, root.coroot))
        for j, root in enumerate(roots)
    ]
    pending = [(0, lam)]
    while pending:
        taken, point = pending.pop()
        yield (-1) ** taken.bit_count(), point
        for j in range(taken.bit_length(), len(roots)):
            if needed[j] & taken == needed[j]:
                pending.append((taken | 1 << j, roots[j].reflect(point)))


def verma_terms(top: Parameter, factors: Iterable[HermitianFactor]) -> list[tuple[int, Parameter]]:
    """Return the terms of the module that is the quotient of ``top`` in these factors, and whole in the others."""
    roots = [root for factor in factors for root in _reflecting_roots(top, factor)]
    conjugates = list(islice(_conjugates(top.lam, roots), MAX_SUMS + 1))
    if len(conjugates) > MAX_SUMS:
        raise TooLargeError(f"this module is too large: Enright's formula has over {MAX_SUMS:,} terms")
    return [
        (sign, Parameter(top.group, top.datum.k_chamber(point)[0], top.chamber))
        for sign, point in tracked(conjugates, "terms")
    ]
