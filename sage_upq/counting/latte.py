"""A way in for pickles of release 0.2, which name the error by this path."""

from sage_upq.algorithms.latte import LatteError

__all__ = ["LatteError"]
