"""Attributes that are computed when they are first needed."""

from collections.abc import Callable
from typing import Any, Generic, TypeVar, cast

T = TypeVar("T")


class cached_property(Generic[T]):
    """
    Like the ``cached_property`` of ``functools``, without the lock that it holds for a whole class in Python 3.11.

    A long computation gives up the package's own lock and takes it again, so holding a second one would deadlock.
    Two threads may now both compute the value; the first to finish stores it, and both get that one.
    """

    def __init__(self, compute: Callable[[Any], T]) -> None:
        self._compute = compute
        self.__doc__ = compute.__doc__

    def __get__(self, instance: object, owner: type | None = None) -> T:
        if instance is None:  # asked of the class, as by help()
            return cast(T, self)
        value = self._compute(instance)
        # An entry in the instance's dictionary hides this descriptor from then on.
        return vars(instance).setdefault(self._compute.__name__, value)
