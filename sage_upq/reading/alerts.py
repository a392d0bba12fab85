"""Warnings about input that is well formed, but was probably meant otherwise."""

import inspect
import traceback
import warnings
from itertools import takewhile


def warn(message: str) -> None:
    """Warn of input that was probably meant otherwise, at the line that called the package."""
    names = (frame.f_globals.get("__name__", "") for frame, _ in traceback.walk_stack(inspect.currentframe()))
    warnings.warn(message, stacklevel=1 + len(list(takewhile(lambda name: name.startswith("sage_upq."), names))))
