"""The questions about degrees. A method reads its input, and hands the question to another file."""

from sage.rings.integer_ring import ZZ

from sage_upq.aliases import Input, SageInteger, SagePolynomial, SageRationalFunction
from sage_upq.counting.planner import read_algorithm
from sage_upq.formulas.gradings import KTypeGrading
from sage_upq.invariants import degrees, hilbert
from sage_upq.reading.alerts import warn
from sage_upq.reading.values import read_choice, read_integer
from sage_upq.representations.k_character import KCharacter
from sage_upq.runtime.lock import locked
from sage_upq.runtime.workers import read_workers
from sage_upq.tables import by_degree
from sage_upq.tables.k_type_table import KTypeTable

_THOSE_WITH_DEGREES = (
    "Degrees are for discrete series, limits, A_q(lambda), unitary highest weight modules, spherical principal series "
    "and the principal series of complex groups"
)


def no_grading(cause: str) -> ValueError:
    """Return the error of a representation that has none."""
    return ValueError(f"{cause}. {_THOSE_WITH_DEGREES}")


class GradedCharacter(KCharacter):
    """A representation of K whose K-types may have degrees. A class with no grading says why, when asked for one."""

    @property
    def _grading(self) -> KTypeGrading:
        raise NotImplementedError

    def _hilbert_series(self) -> SageRationalFunction:
        """Return that of a grading that is one sum, with or without harmonic polynomials."""
        return hilbert.of_grading(self._grading.of_offsets)

    def _why_euler_characteristic(self) -> str | None:
        """Say why a degree is only an alternating sum, if it is."""
        return None

    def _twice_lowest_for_heights(self) -> int | None:
        """Return twice the Atlas height that a table's heights count from, or None if they count simple roots."""
        return self._twice_lowest()

    def _grading_with_warning(self) -> KTypeGrading:
        grading = self._grading
        if cause := self._why_euler_characteristic():
            warn(f"{cause}, so each degree is an Euler characteristic: an alternating sum of cohomology groups")
        return grading

    @locked
    def graded_multiplicity(
        self,
        mu: Input = None,
        *,
        highest_weight: Input = None,
        degree: Input = None,
        algorithm: Input = None,
        threads: Input = None,
        executor: Input = None,
    ) -> SagePolynomial:
        r"""
        Return the multiplicity of a `K`-type in each degree, as a polynomial in ``q``. At 1 it is :meth:`multiplicity`.

        The degree is that of the symmetric power of `\mathfrak{u} \cap \mathfrak{p}`, for a discrete series, a limit or
        `A_{\mathfrak{q}}(\lambda)`. Outside the good range each degree is an Euler characteristic, and a warning says
        so. In a highest weight module the degree is the level of energy, and in a spherical principal series that of
        the harmonic polynomials. In a principal series of a complex group the polynomial is Lusztig's `q`-analogue.

        INPUT:

        - ``mu``, ``highest_weight``, ``threads``, ``executor`` -- as in :meth:`multiplicity`
        - ``degree`` -- to get only that coefficient, as an integer. A polynomial with over a million
          coefficients is refused.
        - ``algorithm`` -- ``'enumerate'``, ``'levi'``, ``'vertices'``, ``'residue'`` or ``'latte'``; by default they
          take turns

        OUTPUT: an element of ``ZZ['q']``; if its degrees are all past a million, of the sparse version of that ring

        EXAMPLES:

        This `K`-type is three highest roots above the lowest. Each of those is one vector, or a sum of three::

            sage: from sage_upq import DiscreteSeries, PrincipalSeries
            sage: series = DiscreteSeries([[5/2, -3/2], [3/2, -5/2]])
            sage: series.graded_multiplicity(highest_weight=[[6, -1], [1, -6]])
            q^9 + q^7 + q^5 + q^3

        The harmonic polynomials on the symmetric 3 by 3 matrices of trace 0 hold the spin 6 four times::

            sage: PrincipalSeries(0, 'SL(3,R)').graded_multiplicity(highest_weight=6)
            q^6 + q^5 + q^4 + q^3
            sage: PrincipalSeries(0, 'SL(3,R)').graded_multiplicity(highest_weight=10^20, degree=7 * 10^19)
            1
        """
        weight = self._read_k_type(mu, highest_weight)[0]
        degree = None if degree is None else read_integer(degree, "degree")
        algorithm, workers = read_algorithm(algorithm, [], "by_degree"), read_workers(threads, executor)
        grading = self._grading_with_warning()
        if (offset := grading.offset(weight)) is None:
            return degrees.zero(degree)

        def multiplicity() -> int:
            return self._multiplicities([weight], algorithm, workers)[0]

        question = degrees.Question(grading.of_offsets, offset, multiplicity, algorithm, workers)
        return degrees.answer(question, degree, f"this K-type of {self._group.name()}")

    @locked
    def graded_k_types(self, degree: Input, *, algorithm: Input = None) -> list[KTypeTable]:
        r"""
        Return a list with the :class:`KTypeTable` of each degree, from 0 up to ``degree``.

        The degrees are those of :meth:`graded_multiplicity`, and ``algorithm`` is ``'enumerate'`` or ``'levi'``.

        EXAMPLES:

        The states of the free scalar field in four dimensions, at its first three energies::

            sage: from sage_upq import UnitaryHighestWeightModule
            sage: UnitaryHighestWeightModule([1, 0, 0], 'SO(2,4)').graded_k_types(2)
            Degree 0
            highest weight  parameter  multiplicity  dimension  height
            (1, 0, 0)       (1, 1, 0)             1          1       0
            <BLANKLINE>
            Degree 1
            highest weight  parameter  multiplicity  dimension  height
            (2, 1, 0)       (2, 2, 0)             1          4       3
            <BLANKLINE>
            Degree 2
            highest weight  parameter  multiplicity  dimension  height
            (3, 2, 0)       (3, 3, 0)             1          9       6
        """
        degree = read_integer(degree, "degree", least=0)
        algorithm = read_choice(algorithm, "algorithm", ("enumerate", "levi"))
        grading = self._grading_with_warning()
        return by_degree.tables(self._group, grading, degree, algorithm, self._twice_lowest_for_heights())

    @locked
    def hilbert_series(self) -> SageRationalFunction:
        r"""
        Return the rational function of ``q`` whose coefficients are the dimensions of the degrees.

        The degrees are those of :meth:`graded_multiplicity`. The denominator is a power of `1 - q`, and in the good
        range its exponent is the Gelfand-Kirillov dimension.

        EXAMPLES:

        The levels of the hydrogen atom::

            sage: from sage_upq import DiscreteSeries, PrincipalSeries, UnitaryHighestWeightModule
            sage: H = UnitaryHighestWeightModule([[1, 1], [0, 0]]).hilbert_series(); H
            (1 + q)/(1 - q)^3
            sage: QQ[['q']](H).list()[:5]
            [1, 4, 9, 16, 25]
            sage: H.numerator(), H.denominator().degree(), H(1/2)
            (q + 1, 3, 12)
            sage: latex(H)
            \frac{1 + q}{(1 - q)^{3}}

        A large discrete series, and the harmonic polynomials::

            sage: DiscreteSeries([2, -1], 'Sp(4,R)').hilbert_series()
            (5 - q)/(1 - q)^4
            sage: PrincipalSeries(0, 'SL(3,R)').hilbert_series()
            (1 + 2*q + 2*q^2 + q^3)/(1 - q)^3
        """
        self._grading_with_warning()
        return self._hilbert_series()

    @locked
    def bernstein_degree(self) -> SageInteger:
        r"""
        Return the Bernstein degree: the value at 1 of the numerator of :meth:`hilbert_series`.

        If `\lambda + \rho` is not dominant, that is the module's own only if the pole keeps the order that it has in
        the good range. Otherwise it is refused.

        EXAMPLES:

        The 12 by 12 matrices of rank 1 are a variety of degree `\binom{22}{11}`::

            sage: from sage_upq import DiscreteSeries, UnitaryHighestWeightModule
            sage: UnitaryHighestWeightModule([[1] * 12, [0] * 12]).bernstein_degree()
            705432

        That of a holomorphic series is the dimension of its lowest `K`-type::

            sage: series = DiscreteSeries([9, 5, 1], 'Sp(6,R)')
            sage: series.bernstein_degree(), series.lowest_k_type().dimension()
            (64, 64)
        """
        return ZZ(self._bernstein_degree())

    def _bernstein_degree(self) -> int:
        return self._hilbert_series().numerator()(1)
