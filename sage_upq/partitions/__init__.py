"""Vector partition functions: their geometry, their residue formulas, and two ways to check them."""
