"""The public class for limits of discrete series."""

from sage_upq.aliases import Input, Weight
from sage_upq.formulas.sources import Irreducible
from sage_upq.groups.atlas.expressions import atlas_weight
from sage_upq.groups.coordinates.weights import weight_latex, weight_text
from sage_upq.groups.k_type import KType
from sage_upq.groups.parameters import read_chamber, read_lambda, with_group
from sage_upq.groups.real_form import RealForm
from sage_upq.groups.roots.chambers import chambers_at
from sage_upq.groups.roots.positive_system import PositiveSystem, positive_system
from sage_upq.groups.unique import told_by_state, trusted
from sage_upq.representations.arguments.by_lowest import parameter_below, read_lowest_of_series
from sage_upq.representations.branching import Factor, Kind
from sage_upq.representations.cohomological import InducedFromBorel
from sage_upq.representations.discrete_series import series_from
from sage_upq.vectors import Doubled, dot, negated, scaled

_MOST_LISTED = 12


@told_by_state
class LimitOfDiscreteSeries(InducedFromBorel):
    r"""
    The limit of discrete series with a singular Harish-Chandra parameter `\lambda`, on the side of a given chamber.

    INPUT:

    - ``parameter`` -- an integral weight, as for :class:`DiscreteSeries` but not necessarily regular
    - ``group`` -- a :class:`RealForm` or its name; by default `U(p,q)`, read off the two blocks
    - ``chamber`` -- a pattern, or any regular weight in the chamber; needed if several have a limit at `\lambda`
    - ``lowest_k_type`` -- instead of `\lambda` and the chamber: the lowest `K`-type, or its highest weight
    - ``style`` -- as in :class:`RealForm`

    EXAMPLES:

    Siegel modular forms of weight 2 live in this one::

        sage: from sage_upq import LimitOfDiscreteSeries
        sage: L = LimitOfDiscreteSeries([1, 0], 'Sp(4,R)', chamber=[2, 1]); L
        Limit of discrete series of Sp(4,R) with Harish-Chandra parameter (1, 0) and chamber (2, 1)
        sage: L is LimitOfDiscreteSeries(lowest_k_type=[2, 2], group='Sp(4,R)')
        True
        sage: LimitOfDiscreteSeries('(1/2 | 1/2)')
        Traceback (most recent call last):
        ...
        ValueError: 2 chambers have a limit at lambda: give chamber= as one of 'ab', 'ba'
        sage: LimitOfDiscreteSeries([1, 1], 'Sp(4,R)')
        Traceback (most recent call last):
        ...
        ValueError: this limit is zero: lambda is orthogonal to the compact simple root (1, -1)

    TESTS::

        sage: TestSuite(L).run()
        sage: latex(L)
        \pi^{\left(1, 0\right)}_{\left(2, 1\right)}
    """

    def __init__(
        self,
        parameter: Input = None,
        group: Input = None,
        chamber: Input = None,
        *,
        lowest_k_type: Input = None,
        style: Input = None,
    ) -> None:
        if (parameter is None) == (lowest_k_type is None):
            raise ValueError("give a limit either by its Harish-Chandra parameter or by lowest_k_type=")
        if parameter is None:
            k = read_lowest_of_series(lowest_k_type, group, style)
            group, (lam, system) = k.group(), parameter_below(k, is_limit=True)
            if chamber is not None and _read_system(chamber, group, lam).twice_rho != system.twice_rho:
                raise ValueError(f"the limit with this lowest K-type has the chamber {_chamber_text(group, system)}")
        else:
            parameter, group = with_group(parameter, group, style, "lambda")
            lam = read_lambda(parameter, group, is_regular=False)
            systems = chambers_at(group.root_datum(), lam) if chamber is None else [_read_system(chamber, group, lam)]
            system = _only_nonzero(systems, group, lam)
        self._state = group, lam, system.twice_rho

    def _arguments(self) -> tuple[object, ...]:
        return tuple(self.harish_chandra_parameter()), self._group, tuple(self.chamber())

    def _factor(self) -> Factor:
        return Factor(Irreducible(self._parameter, {}), series_or_limit_from, Kind.LIMIT)

    def _atlas_call(self) -> str:
        parameter = self._parameter
        return f"parameter(x, {atlas_weight(parameter.system, parameter.lam)}, null({parameter.datum.dimension}))"

    def _repr_(self) -> str:
        parameter = f"Harish-Chandra parameter {weight_text(self.harish_chandra_parameter())}"
        chamber = _chamber_text(self._group, self._parameter.system) + self._coordinates.style_note()
        return f"Limit of discrete series of {self._group.name()} with {parameter} and chamber {chamber}"

    def _latex_(self) -> str:
        return rf"\pi^{{{weight_latex(self.harish_chandra_parameter())}}}_{{{weight_latex(self.chamber())}}}"

    def chamber(self) -> Weight:
        r"""
        Return half the sum of the positive roots of the chamber, which is a regular weight in it.

        EXAMPLES::

            sage: from sage_upq import LimitOfDiscreteSeries
            sage: LimitOfDiscreteSeries([[0, 0], [0]]).chamber()
            ((1, -1), (0,))
        """
        return self._coordinates.write(self._parameter.chamber)

    def dual(self) -> "LimitOfDiscreteSeries":
        r"""
        Return the contragredient limit: that of `-\lambda` and the opposite chamber.

        EXAMPLES::

            sage: from sage_upq import LimitOfDiscreteSeries
            sage: LimitOfDiscreteSeries([1, 0], 'Sp(4,R)', chamber=[2, 1]).dual()
            Limit of discrete series of Sp(4,R) with Harish-Chandra parameter (0, -1) and chamber (-1, -2)
        """
        parameter = self._parameter
        lam, chamber = (parameter.datum.k_chamber(negated(weight))[0] for weight in (parameter.lam, parameter.chamber))
        return trusted(LimitOfDiscreteSeries, self._group, lam, chamber)


def series_or_limit_from(k: KType) -> InducedFromBorel:
    """Return the limit with a lowest K-type, as a discrete series if it is one. Saved tables name this."""
    limit = LimitOfDiscreteSeries(lowest_k_type=k)
    return series_from(k) if limit._parameter.is_good() else limit


def _read_system(chamber: Input, group: RealForm, lam: Doubled) -> PositiveSystem:
    system = positive_system(group.root_datum(), read_chamber(chamber, group))
    if behind := next((root for root in system.simple if dot(lam, root.coroot) < 0), None):
        name = group.coordinates().text(scaled(behind.vector, 2))
        raise ValueError(f"lambda is not in the closure of this chamber: it is negative on the root {name}")
    return system


def _only_nonzero(systems: list[PositiveSystem], group: RealForm, lam: Doubled) -> PositiveSystem:
    """Return the one system in which the limit is not zero."""
    nonzero = [system for system in systems if not _killing_root(system, lam)]
    if not nonzero:
        name = group.coordinates().text(_killing_root(systems[0], lam))
        raise ValueError(f"this limit is zero: lambda is orthogonal to the compact simple root {name}")
    if len(nonzero) > 1:
        names = [_chamber_text(group, system) for system in sorted(nonzero, key=lambda s: s.twice_rho, reverse=True)]
        listed = ", ".join(names if len(names) <= _MOST_LISTED else [*names[:_MOST_LISTED], "..."])
        raise ValueError(f"{len(names)} chambers have a limit at lambda: give chamber= as one of {listed}")
    return nonzero[0]


def _killing_root(system: PositiveSystem, lam: Doubled) -> Doubled:
    """Return a compact simple root that is orthogonal to ``lam``, or an empty tuple."""
    compact = (root for root, odd in zip(system.simple, system.odd) if not odd)
    return next((scaled(root.vector, 2) for root in compact if not dot(lam, root.coroot)), ())


def _chamber_text(group: RealForm, system: PositiveSystem) -> str:
    pattern = system.pattern() if group.coordinates().form.is_unitary() else None
    return repr(pattern) if pattern else group.coordinates().text(system.twice_rho)
