from collections.abc import Sequence

from sage_upq.kernels.sweep.graph import Graph
from sage_upq.kernels.sweep.network import Point

class Plan:
    graph: Graph
    work: int
    peak: int
    largest_block: int
    layers: list[list[int]]
    def __init__(self, graph: Graph) -> None: ...

class Pass:
    def __init__(
        self, plan: Plan, lanes: Sequence[tuple[int, Point]], density: bool, width: int = 8, vectors: bool = True
    ) -> None: ...
    def fill(self, b: int) -> int: ...
    def stop(self) -> None: ...
    def release(self) -> None: ...
    def residues(self) -> list[int]: ...
