"""
The ways in for what earlier releases saved. A pickle names a class or a function by the module that it was in.

When such a name moves, add its old module here. A method is named through the class that defined it.
"""

import sys
from collections.abc import Callable
from types import ModuleType

from sage_upq.algorithms.latte import LatteError
from sage_upq.counting.race import Refusal
from sage_upq.groups.coordinates.ambient_elements import _computed, remembering
from sage_upq.groups.coordinates.base import Coordinates, NotIntegralError
from sage_upq.groups.coordinates.semisimple import WeightCoordinates
from sage_upq.groups.coordinates.unitary import BlockCoordinates
from sage_upq.groups.coordinates.weights import (
    DynkinLabels,
    GroupWeight,
    HighestWeight,
    HighestWeightList,
    KParameter,
    KParameterList,
    Parametrisation,
)
from sage_upq.groups.roots.forms import Action, Form, RealFactor, Torus
from sage_upq.groups.roots.root_datum import RootDatum, UnitaryDatum
from sage_upq.pictures.plots import _Solid
from sage_upq.tables.extent import AtlasExtent
from sage_upq.tables.k_type_table import KTypeTable, NotCoveredError, Row

#: For each module of a release, what was in it and is now elsewhere.
_MOVED: dict[str, list[Callable[..., object]]] = {
    "counting.latte": [LatteError],
    "counting.planner": [Refusal],
    "groups.ambient_elements": [_computed, remembering],
    "groups.coordinates": [Coordinates, NotIntegralError],
    "groups.forms": [Action, Form, RealFactor, Torus],
    "groups.root_datum": [RootDatum, UnitaryDatum],
    "groups.semisimple_coordinates": [WeightCoordinates],
    "groups.unitary_coordinates": [BlockCoordinates],
    "groups.weights": [
        DynkinLabels,
        GroupWeight,
        HighestWeight,
        HighestWeightList,
        KParameter,
        KParameterList,
        Parametrisation,
    ],
    "series.extent": [AtlasExtent],
    "series.k_type_table": [KTypeTable, NotCoveredError, Row],
    "series.pictures": [_Solid],
}


def _module(path: str) -> ModuleType:
    """Return the module with this path, or else a new one that is empty."""
    if path not in sys.modules:
        package, _, name = path.rpartition(".")
        sys.modules[path] = ModuleType(path)
        setattr(_module(package), name, sys.modules[path])
    return sys.modules[path]


def open_old_paths() -> None:
    """Put each moved name back in its old module. The package's own modules must have been imported."""
    for path, moved in _MOVED.items():
        vars(_module(f"sage_upq.{path}")).update({item.__name__: item for item in moved})
