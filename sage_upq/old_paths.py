"""
The ways in for what earlier releases saved. A pickle names a class or a function by the module that it was in.

When such a name moves, add its old module here. A method is named through the class that defined it.
"""

import sys
from types import ModuleType
from typing import Any

from sage_upq.algorithms.latte import LatteError
from sage_upq.counting.race import Refusal
from sage_upq.groups.coordinates.ambient_elements import _computed, remembering
from sage_upq.groups.coordinates.base import Coordinates, NotIntegralError
from sage_upq.groups.coordinates.flat import WeightCoordinates
from sage_upq.groups.coordinates.weights import (
    DynkinLabels,
    GroupWeight,
    HighestWeight,
    HighestWeightList,
    KParameter,
    KParameterList,
    Parametrisation,
)
from sage_upq.groups.roots.data import UnitaryDatum
from sage_upq.groups.roots.forms import Action, Form, Lattice, RealFactor, Torus, parts_of_diagram
from sage_upq.groups.roots.root_datum import RootDatum
from sage_upq.pictures.plots import _Solid
from sage_upq.pieces.piece import Piece
from sage_upq.representations.aq_module import AqModule, all_aq_modules
from sage_upq.representations.cohomological import CohomologicallyInduced
from sage_upq.representations.discrete_series import DiscreteSeries, all_discrete_series
from sage_upq.representations.highest_weight import UnitaryHighestWeightModule
from sage_upq.representations.induced import EulerCharacteristic
from sage_upq.representations.limit import LimitOfDiscreteSeries
from sage_upq.representations.principal_series import PrincipalSeries
from sage_upq.representations.representation import Representation, TemperedRepresentation, VirtualRepresentation
from sage_upq.tables.extent import AtlasExtent
from sage_upq.tables.k_type_table import KTypeTable, NotCoveredError, Row


class _SavedCoordinates(WeightCoordinates):
    """Coordinates were saved with all their attributes. They turn into those that their group has now."""

    def __setstate__(self, state: dict[str, Any]) -> None:
        present = state["group"].coordinates()
        self.__class__, self.__dict__ = type(present), vars(present)


class _SavedForm:
    """A form was one diagram, with a flag for the metaplectic group."""

    def __new__(cls, factors: Any, noncompact: Any, is_metaplectic: bool, involution: Any) -> Any:
        lattice = Lattice.METAPLECTIC if is_metaplectic else Lattice.SIMPLY_CONNECTED
        return Form(tuple(part._replace(lattice=lattice) for part in parts_of_diagram(factors, noncompact, involution)))


#: For each module of a release, what was in it and is now elsewhere.
_MOVED: dict[str, list[Any]] = {
    "counting.latte": [LatteError],
    "counting.planner": [Refusal],
    "groups.ambient_elements": [_computed, remembering],
    "groups.coordinates": [Coordinates, NotIntegralError],
    "groups.forms": [Action, RealFactor, Torus],
    "groups.root_datum": [RootDatum, UnitaryDatum],
    "groups.weights": [
        DynkinLabels,
        GroupWeight,
        HighestWeight,
        HighestWeightList,
        KParameter,
        KParameterList,
        Parametrisation,
    ],
    "pieces.merging": [Piece],
    "series.aq_module": [AqModule, all_aq_modules],
    "series.discrete_series": [DiscreteSeries, all_discrete_series],
    "series.extent": [AtlasExtent],
    "series.highest_weight": [UnitaryHighestWeightModule],
    "series.induced": [EulerCharacteristic],
    "series.k_type_table": [KTypeTable, NotCoveredError, Row],
    "series.limit": [LimitOfDiscreteSeries],
    "series.pictures": [_Solid],
    "series.principal_series": [PrincipalSeries],
    "series.representation": [Representation],
    "series.tempered": [TemperedRepresentation],
    "series.virtual": [VirtualRepresentation],
}

#: The old names that are gone, each with what does its work.
_REPLACED: dict[str, object] = {
    "groups.forms.Form": _SavedForm,
    "groups.semisimple_coordinates.WeightCoordinates": _SavedCoordinates,
    "groups.unitary_coordinates.BlockCoordinates": _SavedCoordinates,
    "series.one_chamber.OneChamber": CohomologicallyInduced,
    "series.single_sum.SingleSum": CohomologicallyInduced,
}


def _module(path: str) -> ModuleType:
    """Return the module with this path, or else a new one that is empty."""
    if path not in sys.modules:
        package, _, name = path.rpartition(".")
        sys.modules[path] = ModuleType(path)
        setattr(_module(package), name, sys.modules[path])
    return sys.modules[path]


def open_old_paths() -> None:
    """Put each old name back in its old module. The package's own modules must have been imported."""
    moved = {f"{path}.{item.__name__}": item for path, items in _MOVED.items() for item in items}
    for old_name, item in (moved | _REPLACED).items():
        path, _, name = old_name.rpartition(".")
        setattr(_module(f"sage_upq.{path}"), name, item)
