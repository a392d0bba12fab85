r"""
The four commands of Baldoni and Vergne's Maple program, with its arguments and its nested lists.

``discrete`` and ``Krep`` are Harish-Chandra parameters, of the series and of a `K`-type.
"""

from sage.rings.infinity import Infinity

from sage_upq.aliases import Input, SageInteger, Weight
from sage_upq.groups.coordinates.weights import HighestWeightList, KParameterList
from sage_upq.groups.real_form import Upq
from sage_upq.representations.discrete_series import DiscreteSeries

__all__ = ["Inf_lowestKtype", "discretemult", "function_discrete_mul_direction_lowest", "inf", "voganlowestKtype"]

#: The end of the last interval.
inf = Infinity


def discretemult(Krep: Input, discrete: Input, p: Input, q: Input) -> SageInteger:
    r"""
    Return the multiplicity of the `K`-type ``Krep`` in the series ``discrete`` of `U(p,q)`.

    EXAMPLES::

        sage: from sage_upq.maple import discretemult
        sage: discretemult([[207/2, -3/2], [3/2, -207/2]], [[5/2, -3/2], [3/2, -5/2]], 2, 2)
        101
    """
    return DiscreteSeries(discrete, Upq(p, q)).multiplicity(Krep)


def function_discrete_mul_direction_lowest(discrete: Input, direction: Input, p: Input, q: Input) -> list[object]:
    r"""
    Return the multiplicities from the lowest `K`-type in a direction, as pairs ``[polynomial, [first, last]]``.

    Neighbouring intervals are merged, as in the third column of the paper's table.

    EXAMPLES::

        sage: from sage_upq.maple import function_discrete_mul_direction_lowest
        sage: function_discrete_mul_direction_lowest([[5/2, -3/2], [3/2, -5/2]], [[1, 0], [0, -1]], 2, 2)
        [[t + 1, [0, +Infinity]]]
    """
    pieces = DiscreteSeries(discrete, Upq(p, q)).ray(direction).pieces()
    return [[polynomial, [first, last]] for polynomial, first, last in pieces]


def Inf_lowestKtype(discrete: Input, p: Input, q: Input) -> list[Weight]:
    r"""
    Return the Harish-Chandra parameter of the lowest `K`-type.

    EXAMPLES::

        sage: from sage_upq.maple import Inf_lowestKtype
        sage: Inf_lowestKtype([[5/2, -3/2], [3/2, -5/2]], 2, 2)
        [[7/2, -3/2], [3/2, -7/2]]
    """
    return KParameterList(map(list, DiscreteSeries(discrete, Upq(p, q)).lowest_k_type().harish_chandra_parameter()))


def voganlowestKtype(discrete: Input, p: Input, q: Input) -> list[Weight]:
    r"""
    Return the highest weight of the lowest `K`-type.

    EXAMPLES::

        sage: from sage_upq.maple import voganlowestKtype
        sage: voganlowestKtype([[5/2, -3/2], [3/2, -5/2]], 2, 2)
        [[3, -1], [1, -3]]
    """
    return HighestWeightList(map(list, DiscreteSeries(discrete, Upq(p, q)).lowest_k_type().highest_weight()))
