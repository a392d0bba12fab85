"""
The relative Lie algebra cohomology of a module in the good range, with the one coefficient system that gives any.

By Vogan and Zuckerman it is the cohomology of the compact dual of L / L_K, shifted by the dimension of u in p. Here L
is the Levi factor, and L_K its part in K. That space is symmetric, so its Poincare polynomial is::

    prod (1 - t^(2d)) * prod (1 + t^(2d' - 1)) / prod (1 - t^(2e))

The d and d' are the degrees of the invariants of L that the Cartan involution fixes and negates, and e those of L_K.
The fixed ones are the degrees of L's restricted roots. Each dimension of a centre counts as a degree 1.
"""

from math import prod

from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from sage_upq.aliases import SageInteger, SagePolynomial
from sage_upq.formulas.parameter import Parameter
from sage_upq.groups.hermitian import hodge_signs
from sage_upq.groups.roots.dynkin import degrees_of_invariants
from sage_upq.vectors import dot, plus


def hodge_type(parameter: Parameter) -> tuple[SageInteger, SageInteger]:
    """Return the numbers of those in p+ and in p-."""
    form = hodge_signs(parameter.group, parameter.system)
    if form is None:
        raise ValueError(f"{parameter.group.name()} is not Hermitian, so its cohomology has no Hodge type")
    positive = sum(dot(form, vector) > 0 for vector in parameter.vectors)
    return ZZ(positive), ZZ(len(parameter.vectors) - positive)


def is_holomorphic(parameter: Parameter) -> bool:
    """Tell whether the group is Hermitian and they are all in p+."""
    form = hodge_signs(parameter.group, parameter.system)
    return form is not None and all(dot(form, vector) > 0 for vector in parameter.vectors)


def has_integral_character(parameter: Parameter) -> bool:
    """Tell whether the infinitesimal character is integral on G's coroots. The centre may act by any character."""
    datum, lam = parameter.datum, plus(parameter.lam, parameter.system.twice_rho, -1)
    return not any(x % 2 for x in datum.whole.labels_of(datum.lifted(parameter.system.standard_entries(lam))))


def _is_genuine(parameter: Parameter) -> bool:
    """Tell whether lambda is a weight only of a cover of the derived group."""
    return any(x % 2 for x in parameter.datum.labels_of(plus(parameter.lam, parameter.system.twice_rho, -1)))


def poincare_polynomial(parameter: Parameter) -> SagePolynomial:
    """Return the sum of the dimensions of the cohomology, each times t to its degree."""
    if not parameter.is_good():
        raise ValueError("this module is outside the good range, and only modules in it have cohomology")
    if not has_integral_character(parameter):
        cause = "lambda is a genuine weight" if _is_genuine(parameter) else "lambda is odd on a complex root"
        raise ValueError(
            f"this representation has no cohomology: {cause}, "
            "so no finite-dimensional representation has its infinitesimal character"
        )
    datum, system = parameter.datum, parameter.system
    roots = datum.roots_on(parameter.levi)
    whole_roots = datum.whole.roots_on([node for k in parameter.levi for node in datum.orbits[k]])
    fixed = degrees_of_invariants(map(sum, roots), datum.dimension)
    negated = degrees_of_invariants(map(sum, whole_roots), datum.whole.dimension) - fixed
    # The simple roots of L_K are among K's, so rho_c gives the heights of its coroots.
    coroots, rho_c = datum.coroot_coefficients, [dot(datum.twice_rho_c, root.coroot) for root in system.simple]
    compact = (key for key in roots if key in datum.complex_roots or dot(key, system.odd) % 2 == 0)
    of_k = degrees_of_invariants((dot(rho_c, coroots[key]) // 2 for key in compact), datum.dimension)

    t = PolynomialRing(ZZ, "t").gen()
    numerator = prod((1 - t ** (2 * d) for d in (fixed - of_k).elements()), start=t ** len(parameter.vectors))
    numerator *= prod(1 + t ** (2 * d - 1) for d in negated.elements())
    return numerator // prod(1 - t ** (2 * e) for e in (of_k - fixed).elements())


def hodge_numbers(parameter: Parameter) -> dict[tuple[SageInteger, SageInteger], SageInteger]:
    """Return the dimension of each Hodge type. The compact dual is a flag variety, whose classes have types (j, j)."""
    p, q = hodge_type(parameter)
    dimensions = poincare_polynomial(parameter).list()[p + q :: 2]
    return {(p + j, q + j): dimension for j, dimension in enumerate(dimensions)}
