"""A Cartan type, as plain data and as Sage's."""

from sage.combinat.root_system.cartan_type import CartanType

from sage_upq.aliases import SageCartanType

#: The letter and the rank of each simple factor.
Factors = tuple[tuple[str, int], ...]


def cartan_type(factors: Factors) -> SageCartanType:
    """Return Sage's Cartan type."""
    if not factors:
        raise ValueError("a torus has no roots, so it has no Cartan type, root system or Weyl group in Sage")
    return CartanType(list(factors[0]) if len(factors) == 1 else [list(factor) for factor in factors])
