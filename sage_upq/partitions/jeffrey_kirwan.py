"""The iterated residue and the Jeffrey-Kirwan residue of a user's function."""

from collections.abc import Sequence
from math import prod

from sage.functions.log import exp
from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from sage_upq.aliases import Input, SageExpression, SageMatrix, SageRational, Scalar
from sage_upq.partitions.geometry import point_in_span
from sage_upq.partitions.nested_sets import NestedSet
from sage_upq.reading.values import brief, exact, is_list, read_list, read_vector
from sage_upq.residues.integrands import HomogeneousPart, Integrand, read_variables, symbolic
from sage_upq.residues.series import is_exact, truncated_residue
from sage_upq.residues.system import VectorSystem
from sage_upq.residues.tower import Tower
from sage_upq.runtime.progress import tracked
from sage_upq.vectors import dot


def iterated_residue(f: Input, ordered_basis: Input, variables: Input = None) -> Scalar:
    r"""
    Return the iterated residue of ``f`` at an ordered basis `\alpha_1, \ldots, \alpha_r`.

    In the coordinates `u_i = \alpha_i(u)`, the residue is taken first at `u_1 = 0` and last at `u_r = 0`.
    It is computed on a tower of Sage's Laurent series rings.

    INPUT:

    - ``f`` -- a rational function, or a symbolic expression that may also hold exponentials of linear
      forms; near 0 its poles must lie on hyperplanes
    - ``ordered_basis`` -- vectors, linear forms, or one of :meth:`PartitionFunction.nested_sets`
    - ``variables`` -- the coordinates, in order; by default the generators of the ring of ``f``, or its
      symbols in alphabetical order. Any other variable is a parameter.

    EXAMPLES:

    The order matters::

        sage: from sage_upq import iterated_residue
        sage: R.<x, y> = QQ[]
        sage: iterated_residue(1/(x*(y - x)), [(1, 0), (0, 1)])
        1
        sage: iterated_residue(1/(x*(y - x)), [y, x])
        0

    An element of a tower of Laurent series rings is already expanded, with its outermost variable first. So unless
    it is a Laurent polynomial, the basis must have that order. Its variables are listed alphabetically::

        sage: L = LaurentSeriesRing(LaurentSeriesRing(QQ, 'y'), 'x')
        sage: X, Y = L.gen(), L(L.base_ring().gen())
        sage: iterated_residue(1/(X^2*(1 - X - Y)*Y^3), [X, Y])
        3

    With a parameter::

        sage: u, n = var('u, n')
        sage: iterated_residue(exp(n*u)/(1 - exp(-u))^3, [(1,)], variables=[u])
        1/2*n^2 + 3/2*n + 1
    """
    items = ordered_basis.basis if isinstance(ordered_basis, NestedSet) else read_list(ordered_basis, "the basis")
    if all(is_list(item) or isinstance(item, str) for item in items):
        rows = [read_vector(item, "the basis") for item in items]
        if not rows or any(len(row) != len(rows[0]) for row in rows):
            raise ValueError("the basis must be one or more vectors of the same length")
        symbols = read_variables(f, variables, (len(rows[0]), len(rows)))
    else:
        symbols = read_variables(f, variables, (len(items), len(items) + 1))
        rows = [_coefficients(symbolic(item), symbols) for item in items]
    basis = matrix(QQ, rows)
    if basis.rank() < len(rows):
        raise ValueError("the vectors of the basis are linearly dependent")
    if not is_exact(f):
        return _result(truncated_residue(f, basis, symbols))
    integrand = _restricted(f, symbols, basis.pivots())
    square = basis.matrix_from_columns(basis.pivots())
    return _result(sum(_residue(part, square, integrand) for part in integrand.parts(len(rows))))


def _coefficients(form: SageExpression, symbols: Sequence[SageExpression]) -> list[SageRational]:
    slopes = [form.derivative(x) for x in symbols]
    if not all(slope.is_numeric() for slope in slopes) or not (form - dot(slopes, symbols)).expand().is_trivial_zero():
        raise ValueError(f"{brief(form)} in the basis is neither a vector nor a linear form in the variables")
    return read_vector(slopes, "the basis")


def _restricted(f: Input, symbols: Sequence[SageExpression], pivots: Sequence[int]) -> Integrand:
    """For vectors that span a subspace, keep the ``pivots`` and set the other coordinates to 0, as the paper does."""
    if len(symbols) == len(pivots):
        return Integrand(f, symbols)
    try:
        function = symbolic(f).subs({x: 0 for j, x in enumerate(symbols) if j not in pivots})
    except (ValueError, ZeroDivisionError):
        raise ValueError("the function has a pole that is not in the span of the vectors") from None
    return Integrand(function, [symbols[j] for j in pivots])


def _residue(part: HomogeneousPart, basis: SageMatrix, integrand: Integrand) -> Scalar:
    rank, inverse = basis.nrows(), basis.inverse()
    base = PolynomialRing(QQ, len(integrand.parameters), list(map(str, integrand.parameters)))
    tower = Tower([vector(QQ, pole) * inverse for pole in part.poles], rank, base if base.ngens() else QQ)
    point = [tower.linear(row) for row in inverse] + [tower.ring(x) for x in base.gens()]
    terms = (c * prod(x**k for x, k in zip(point, exponents) if k) for exponents, c in part.numerator.dict().items())
    return tower.residue(sum(terms))


def _result(value: Scalar) -> Scalar:
    return exact(QQ(value)) if value in QQ else value


def jeffrey_kirwan(system: VectorSystem, v: Sequence[SageRational], f: Input, variables: Input) -> Scalar:
    """Sum the iterated residues over the bases adapted to ``v``, each divided by its volume in the lattice."""
    residues, pivots = system.residues, system.lattice.pivots
    if not pivots:
        raise ValueError("there is no residue to take: the list has no vectors")
    integrand = _restricted(f, read_variables(f, variables, (system.dimension, system.rank)), pivots)
    vectors = matrix(QQ, system.vectors).matrix_from_columns(pivots)
    parts = list(integrand.parts(system.rank))
    for pole in (pole for part in parts for pole in part.poles):
        if all(matrix(QQ, [pole, known]).rank() == 2 for known in vectors):
            raise ValueError(f"the function has a pole along {tuple(pole)}, which is not one of the vectors")
    total = QQ.zero()
    for basis in tracked(residues.arrangement.adapted_bases(point_in_span(system, v)), "residues"):
        volume = abs(matrix(QQ, [residues.vectors[i] for i in basis]).det())
        total += sum(_residue(part, vectors.matrix_from_rows(basis), integrand) for part in parts) / volume
    return _result(total)


def kostant_function(system: VectorSystem, h: Sequence[SageRational]) -> SageExpression:
    """Return the integrand at the torus point 1, in u1, u2, ...: the flow formula for roots e_i - e_j."""
    width = len(str(system.dimension))
    u = [SR.symbol(f"u{j + 1:0{width}}") if j in system.lattice.pivots else SR.zero() for j in range(system.dimension)]
    if system.edges is None:
        forms = [dot(v, u) for v in system.vectors]
        return exp(SR(dot(h, u))) / prod((1 - exp(-form) for form in forms), start=SR.one())
    tails = [tail for tail, _ in system.edges]
    numerator = prod((1 + u[i]) ** (x + tails.count(i) - 1) for i, x in enumerate(h))
    return numerator / prod(u[i] - u[j] for i, j in system.edges)
