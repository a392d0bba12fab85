"""What fixes a real form: a Dynkin diagram and its noncompact nodes."""

from typing import NamedTuple

from sage_upq.groups.cartan import Factors


class Form(NamedTuple):
    """A Cartan type, and its noncompact simple roots, numbered from 1 through all the factors."""

    factors: Factors
    noncompact: tuple[int, ...]
    is_metaplectic: bool = False
