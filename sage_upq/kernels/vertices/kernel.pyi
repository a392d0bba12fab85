from collections.abc import Callable, Iterable, Sequence

from numpy.typing import NDArray

class Walls:
    normals: NDArray
    period: int
    largest: int
    subsets: int
    torus_points: int
    largest_torus: int
    degree: int
    first_basis: list[int]
    def __init__(
        self, vectors: Sequence[Sequence[int]], rank: int, tracked: Callable[[range], Iterable[int]] = ...
    ) -> None: ...

class Field:
    primes: tuple[int, ...]
    def __init__(self, primes: tuple[int, ...], period: int, degree: int, vectors: bool = True) -> None: ...

class SignedPoints:
    def __init__(
        self,
        walls: Walls,
        signs: NDArray,
        topes: NDArray,
        points: NDArray,
        is_volume: bool = False,
        line: tuple[NDArray, NDArray, int] | None = None,
        shifts: Sequence[tuple[int, Sequence[int]]] = (),
    ) -> None: ...
    def stop(self) -> None: ...

class Pass:
    def __init__(self, terms: SignedPoints, field: Field, weights: Sequence[int]) -> None: ...
    def run(self, first: int, last: int) -> tuple[list[int], NDArray, list[bool]]: ...
