"""
A standard module, as a representation of K, is an integer combination of Blattner sums.

Write I(x, c) for the standard module at the orbit x and the integral weight c. These are Hecht and Schmid's identities.

1. It is zero if c is orthogonal to a compact simple root.
2. Crossing a descent or an ascent, and reflecting c, does not change it.
3. On K it depends only on the restriction of c to the compact part of the Cartan subgroup. So subtract a multiple of a
   real simple root a from c, to get c' with the label 0 or 1 there. The orbits below are x+ and x-; s reflects in a.
   The root has *type II* if it pairs oddly with the coroot of another real simple root. Then::

       type I:                I(x, c) = I(x+, c') + I(x-, s c')
       type II, label 0:      I(x, c) = I(x+, c')
       type II, label 1:      I(x, c) = I(x+, c') + I(x-, s c') - I(x, c + a)

   In the last case c + a is even on that other root, so it comes under one of the first two.
4. At a closed orbit it is the Blattner sum of that chamber, whether or not c is dominant.
"""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import cache, lru_cache
from itertools import islice
from typing import NamedTuple

from sage_upq.formulas.parameter import Parameter
from sage_upq.formulas.signed_list import MAX_SUMS
from sage_upq.groups.real_form import RealForm
from sage_upq.groups.roots.atlas_height import nearest_face
from sage_upq.groups.roots.orbits import Kind, Orbit, closed_orbit, first_orbit
from sage_upq.groups.roots.positive_system import PositiveSystem, perturbed, positive_system
from sage_upq.groups.roots.root_datum import RootDatum
from sage_upq.runtime.checkpoints import checkpoint
from sage_upq.runtime.limits import TooLargeError
from sage_upq.runtime.progress import tracked
from sage_upq.vectors import Doubled, Vector, plus, scaled


class _Term(NamedTuple):
    sign: int
    orbit: Orbit
    labels: Vector


def _less_root(term: _Term, node: int, times: int) -> Vector:
    """Return the labels of a term's weight less a multiple of a simple root."""
    return tuple(label - times * row[node] for label, row in zip(term.labels, term.orbit.datum.whole.cartan))


def _is_zero(term: _Term) -> bool:
    """Apply the first identity."""
    return any(kind is Kind.COMPACT and not label for kind, label in zip(term.orbit.kinds, term.labels))


def _crossed(term: _Term, node: int) -> _Term:
    """Apply the second identity."""
    return _Term(term.sign, term.orbit.crossed(node), _less_root(term, node, term.labels[node]))


def _made_dominant(term: _Term) -> _Term:
    """
    Cross until the compact part of the weight, its mean with its image under theta, is dominant.

    That part is then the weight of every Blattner sum, up to a few roots. So the sums start near the lowest K-types,
    and do not cancel each other on the way there.
    """
    while True:
        checkpoint()
        _, orbit, labels = term
        complex_nodes = (i for i, kind in enumerate(orbit.kinds) if kind in (Kind.ASCENT, Kind.DESCENT))
        behind = next((i for i in complex_nodes if labels[i] + orbit.image_label(labels, i) < 0), None)
        if behind is None:
            return term
        term = _crossed(term, behind)


def _through_real_root(term: _Term) -> list[_Term]:
    """Apply the third identity, at the root that gives the fewest terms: one of even label if there is any."""
    sign, orbit, labels = term
    cartan, real = orbit.datum.whole.cartan, [i for i, kind in enumerate(orbit.kinds) if kind is Kind.REAL]
    is_odd, is_of_type_two, node = min((labels[i] % 2, any(cartan[j][i] % 2 for j in real), i) for i in real)
    times = labels[node] // 2
    terms = [_Term(sign, orbit.down(node, 1), _less_root(term, node, times))]
    if is_odd or not is_of_type_two:
        terms.append(_Term(sign, orbit.down(node, -1), _less_root(term, node, times + is_odd)))
    if is_odd and is_of_type_two:
        terms.append(_Term(-sign, orbit, _less_root(term, node, -1)))
    return terms


def _rewritten(orbit: Orbit, labels: Vector, only_even: bool) -> Iterator[_Term]:
    """
    Apply the identities for as long as one applies, which ends at closed orbits; or the third at even labels only.

    In that case all terms stay dominant, since a descent or a real root is then orthogonal to the compact part. If the
    weight is dominant for the imaginary roots, they end as the irreducible tempered constituents of the module. That is
    the *final* form of Adams, van Leeuwen, Trapa and Vogan.
    """
    pending = [_made_dominant(_Term(1, orbit, labels))]
    while pending:
        checkpoint()
        term = pending.pop()
        if _is_zero(term):
            continue
        descent = term.orbit.first_of_kind(Kind.DESCENT)
        real_labels = [label for kind, label in zip(term.orbit.kinds, term.labels) if kind is Kind.REAL]
        if descent is not None:
            pending.append(_crossed(term, descent))
        elif any(label % 2 == 0 or not only_even for label in real_labels):
            pending += _through_real_root(term)
        else:
            yield term


def _lowest_k_type(group: RealForm, term: _Term, charges: Doubled) -> Doubled:
    """
    Return the lowest K-type of a final term.

    Its real roots are those of a split Levi factor, and it is induced from a spherical series of that factor, times a
    character: the compact part of its weight less rho. So it has the lowest K-type of that character's A_q(lambda).
    """
    datum, orbit = group.root_datum(), term.orbit
    character = _twice_compact_part(orbit, tuple(label - 1 for label in term.labels))
    levi = sorted({datum.orbit_of[node] for node, kind in enumerate(orbit.kinds) if kind is Kind.REAL})
    system = orbit.bottom(range(datum.whole.rank)).chamber()
    lam = system.from_standard(datum.with_labels(datum.restricted([label + 2 for label in character]), charges))
    return Parameter(group, lam, system.twice_rho, levi).origin


def _twice_compact_part(orbit: Orbit, labels: Vector) -> Doubled:
    """Return the labels of a weight plus its image under theta."""
    return tuple(label + orbit.image_label(labels, node) for node, label in enumerate(labels))


def closed_terms(modules: Iterable[tuple[int, Orbit, Vector]]) -> list[tuple[int, PositiveSystem, Vector]]:
    """Rewrite a signed list of standard modules as one of Blattner sums: each a coefficient, a chamber and labels."""
    coefficients: Counter[tuple[Hashable, Vector]] = Counter()
    orbits: dict[Hashable, Orbit] = {}
    terms = ((sign, term) for sign, orbit, labels in modules for term in _rewritten(orbit, labels, only_even=False))
    for count, (sign, term) in enumerate(tracked(terms, "Blattner sums")):
        if count >= MAX_SUMS:
            raise TooLargeError(f"this representation is too large: it has over {MAX_SUMS:,} Blattner sums")
        key = term.orbit.key()
        orbits[key] = term.orbit
        coefficients[key, term.labels] += sign * term.sign
    chamber_of = cache(lambda key: orbits[key].chamber())
    return [
        (times, chamber_of(key), labels) for (key, labels), times in tracked(coefficients.items(), "chambers") if times
    ]


def parameter_at(
    group: RealForm, system: PositiveSystem, labels: Vector, charges: Doubled, levi: Sequence[int] = ()
) -> Parameter:
    """Return the sum of a chamber, at a weight with these labels. The centre acts by the doubled ``charges``."""
    datum = system.datum
    lam = system.from_standard(datum.with_labels(scaled(datum.restricted(labels), 2), charges))
    return Parameter(group, lam, system.twice_rho, levi)


@lru_cache(maxsize=32)
def open_orbit(datum: RootDatum) -> Orbit:
    """Return the orbit of the principal series. Its compact simple roots are those of the group M."""
    return first_orbit(datum).top(range(datum.whole.rank))


def lowest_of_principal(group: RealForm, labels: Vector, charges: Doubled) -> list[Doubled]:
    """Return the lowest K-types of the principal series of a weight, one for each tempered constituent."""
    terms = _rewritten(open_orbit(group.root_datum()), tuple(label + 1 for label in labels), only_even=True)
    found = [_lowest_k_type(group, term, charges) for term in islice(tracked(terms, "lowest K-types"), MAX_SUMS + 1)]
    if len(found) > MAX_SUMS:
        raise TooLargeError(f"this representation is too large: it has over {MAX_SUMS:,} lowest K-types")
    return sorted(found)


def _tempered_term(group: RealForm, mu: Doubled) -> tuple[Orbit, Vector, Doubled]:
    """
    Return the standard module whose lowest K-type has the parameter ``mu``, and twice its charges.

    This is Vogan's algorithm. Take a chamber that holds the highest weight plus 2 rho_c, subtract rho, and project on
    the chamber. The simple roots that this adds span a Levi factor that is quasi-split. The representation is induced
    from a principal series of that factor, whose weight is the highest weight less the sum of the roots of u in p.
    """
    datum = group.root_datum()
    shifted = plus(mu, datum.twice_rho_c)
    system = positive_system(datum, perturbed(datum, shifted))
    levi = nearest_face(system, plus(shifted, system.twice_rho, -1))
    of_rho = Parameter(group, system.twice_rho, system.twice_rho, levi)  # its origin is that sum plus rho_c
    weight = plus(mu, of_rho.origin, -1)
    orbit = closed_orbit(system).top([node for k in levi for node in datum.orbits[k]])
    return orbit, tuple(label + 1 for label in datum.whole.labels_of(system.extended(weight))), datum.charges_of(weight)


def tempered_sums(group: RealForm, mu: Doubled) -> list[tuple[int, Parameter]]:
    """Return the sums of the tempered representation whose lowest K-type has the parameter ``mu``."""
    orbit, labels, charges = _tempered_term(group, mu)
    return [
        (times, parameter_at(group, system, own, charges)) for times, system, own in closed_terms([(1, orbit, labels)])
    ]


def tempered_character(group: RealForm, mu: Doubled) -> Doubled:
    """Return its real infinitesimal character, on the whole Cartan subalgebra: the compact part of its weight."""
    datum, (orbit, labels, charges) = group.root_datum(), _tempered_term(group, mu)
    return datum.whole.with_labels(_twice_compact_part(orbit, labels), datum.lifted_charges(charges))
