"""Reading a real form that is given by its Dynkin diagram, its noncompact nodes and its involution."""

from sage_upq.aliases import Input
from sage_upq.groups.names.cartan_types import read_factors
from sage_upq.groups.names.reading import known_forms
from sage_upq.groups.roots.forms import RealFactor, parts_of_diagram
from sage_upq.reading.values import read_integer, read_nodes, read_vector


def read_diagram(cartan_type: Input, noncompact: Input, involution: Input) -> tuple[RealFactor, ...]:
    """Return the factors, if there are any. ``noncompact`` may be left out if the involution fixes no node."""
    factors = () if isinstance(cartan_type, list | tuple) and not cartan_type else read_factors(cartan_type)
    nodes = range(1, sum(rank for _, rank in factors) + 1)
    images = list(nodes)
    if involution is not None:
        what = "the involution, with the image of each node,"
        images = [read_integer(x, "a node") for x in read_vector(involution, what, len(nodes))]
    fixed = [node for node, image in zip(nodes, images) if node == image]
    if noncompact is None and fixed:
        raise ValueError(
            f"a Cartan type needs noncompact=[...], its noncompact simple roots; or name a form: {known_forms(factors)}"
        )
    roots = [] if noncompact is None else read_nodes(noncompact, "noncompact", "a noncompact simple root")
    for root in roots:
        if root not in nodes:
            raise ValueError(f"the simple roots are numbered from 1 to {len(nodes)}, so {root} is not one")
        if root not in fixed:
            raise ValueError(f"the involution moves the simple root {root}, so it is neither compact nor noncompact")
    return parts_of_diagram(factors, roots, () if len(fixed) == len(nodes) else images)
