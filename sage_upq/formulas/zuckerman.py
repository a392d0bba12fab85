"""
The series that is induced from a finite-dimensional module of the Levi factor of a real parabolic subgroup.

Let J be the nodes of the Levi factor. By Zuckerman's formula, its module of highest weight lam is the alternating sum
of the standard modules of all its own orbits. Induction keeps that, so in the notation of ``standard_modules.py``::

    the series = sum of (-1)^(steps down) I(x, lam + rho),

over the orbits x that are reached from the open one by going down within J. For a minimal parabolic subgroup that is
the open orbit alone.

A complex factor needs no orbits. By Frobenius its series counts the type lam of the Levi factor of K, which is one
Blattner sum on the roots of the nilradical.
"""

from collections.abc import Iterator, Sequence

from sage_upq.formulas.parameter import Parameter
from sage_upq.formulas.standard_modules import closed_terms, open_orbit, parameter_at
from sage_upq.groups.real_form import RealForm
from sage_upq.groups.roots.forms import Action
from sage_upq.groups.roots.orbits import Orbit
from sage_upq.groups.roots.root_datum import RootDatum
from sage_upq.runtime.checkpoints import checkpoint
from sage_upq.runtime.limits import TooLargeError
from sage_upq.vectors import Doubled, Vector, dot

#: GL(9,R) has 2,620. To find this many takes a few seconds at most, and to rewrite them a minute.
MAX_ORBITS = 4000


def _orbits(datum: RootDatum, levi: Sequence[int]) -> Iterator[tuple[int, Orbit]]:
    """Yield each orbit once, after its sign. A step down lowers the dimension by 1, so the levels do not meet."""
    level, sign, count = [open_orbit(datum)], 1, 1
    while level:
        yield from ((sign, orbit) for orbit in level)
        found = {}
        for orbit in level:
            checkpoint()
            found.update({lower.key(): lower for node in levi for lower in orbit.below(node)})
            if count + len(found) > MAX_ORBITS:
                raise TooLargeError(
                    f"this Levi factor is too large: it has over {MAX_ORBITS:,} orbits on its flag variety"
                )
        level, sign, count = list(found.values()), -sign, count + len(found)


def induced_sums(group: RealForm, levi: Sequence[int], labels: Vector, charges: Doubled) -> list[tuple[int, Parameter]]:
    """Return the sums of the series. The ``labels`` of lam are 0 on the second copy of a complex factor."""
    datum = group.root_datum()
    placed = group.coordinates().form.placed()
    first_copies = {start + i for part, start in placed if part.action is Action.EXCHANGES for i in range(part.rank)}
    complex_levi = sorted(first_copies.intersection(levi))
    by_frobenius = first_copies if complex_levi else set()
    real_levi = [node for node in levi if first_copies.isdisjoint((node, datum.involution[node]))]

    # The base of a complex factor is lam + rho_c. The parameter for that is lam plus twice the rho of its Levi factor.
    twice_rho = list(map(sum, zip(*datum.whole.roots_on(complex_levi))))
    shift = [labels[i] + dot(row, twice_rho) if i in by_frobenius else 0 for i, row in enumerate(datum.whole.cartan)]
    start = tuple(1 if i in by_frobenius else label + 1 for i, label in enumerate(labels))
    terms = closed_terms([(sign, orbit, start) for sign, orbit in _orbits(datum, real_levi)])
    nodes = [datum.orbit_of[node] for node in complex_levi]
    return [
        (times, parameter_at(group, system, tuple(x + y for x, y in zip(own, shift)), charges, nodes))
        for times, system, own in terms
    ]
