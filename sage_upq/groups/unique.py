"""The base of the public classes whose equal objects are identical."""

from typing import ClassVar, TypeVar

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
    #: The nearest class, from this one up, that is marked as ``told_by_state``.
    _plain_class: ClassVar[type["Unique"]]

    @staticmethod
    @locked
    def __classcall__(cls: type, *args: Input, **options: Input) -> "Unique":
        made = typecall(cls, *args, **options)
        if type(made).__init__ is made._plain_class.__init__:
            return _shared(made)
        made._reduction = cls, args, options
        return made

    def _arguments(self) -> tuple[object, ...]:
        """Return what the constructor takes to make this object again."""
        return self._state

    def __reduce__(self) -> tuple[object, ...]:
        return super().__reduce__() if "_reduction" in vars(self) else (type(self), self._arguments())


def told_by_state(cls: type[U]) -> type[U]:
    """Mark a class whose ``__init__`` keeps all that it reads in ``_state``."""
    cls._plain_class = cls
    return cls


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


def with_state(like: Unique, *state: object) -> Unique:
    """Return an object of the same kind with another state. What a user's subclass has added is left behind."""
    return trusted(like._plain_class, *state)
