"""How the roots of u in p fall into p+ and p-."""

from sage.rings.integer_ring import ZZ

from sage_upq.aliases import SageInteger
from sage_upq.groups.hermitian import hodge_signs
from sage_upq.series.parameter import Parameter
from sage_upq.vectors import dot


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
