"""The base of the public classes whose equal objects are identical."""

from typing import TypeVar

from sage.misc.cachefunc import weak_cached_function
from sage.misc.classcall_metaclass import typecall
from sage.structure.sage_object import SageObject
from sage.structure.unique_representation import UniqueRepresentation

from sage_upq.aliases import Input
from sage_upq.runtime.lock import locked

U = TypeVar("U", bound="Unique")


class Unique(UniqueRepresentation, SageObject):
    """
    ``__init__`` reads the user's own arguments, and an equal object is looked up afterwards.

    So a subclass needs to know nothing. One with an ``__init__`` of its own may hold more, and is never shared.
    """

    #: All that tells this object from the others of its class.
    _state: tuple[Input, ...]

    @staticmethod
    @locked
    def __classcall__(cls: type, *args: Input, **options: Input) -> "Unique":
        made = typecall(cls, *args, **options)
        if made.__init__.__module__.startswith("sage_upq."):
            return _shared(made)
        made._reduction = cls, args, options
        return made

    def _arguments(self) -> tuple[object, ...]:
        """Return what the constructor takes to make this object again."""
        return self._state

    def __reduce__(self) -> tuple[object, ...]:
        return super().__reduce__() if "_reduction" in vars(self) else (type(self), self._arguments())


@weak_cached_function(key=lambda made: (type(made), made._state))
def _shared(made: U) -> U:
    return made


def trusted(cls: type[U], *state: object) -> U:
    """Return the object with this state, which needs no reading."""
    try:
        made = cls.__new__(cls)
    except TypeError:  # SageMath 9
        made = object.__new__(cls)
    made._state = state
    return _shared(made)
