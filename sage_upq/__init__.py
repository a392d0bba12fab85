r"""
Exact `K`-types, branching laws and degrees of the representations of real Lie groups, and vector partition functions.

EXAMPLES::

    sage: from sage_upq import DiscreteSeries
    sage: series = DiscreteSeries([[11/2, 7/2, 3/2], [9/2, 5/2, 1/2]])
    sage: series.multiplicity([[10006, 4, -9998], [10004, 2, -10000]])
    2500999925005000

REFERENCES:

V. Baldoni and M. Vergne, *Discrete series representations and K multiplicities for U(p,q). User's guide*,
arXiv 1008.5360.
"""

import sage.all  # noqa: F401  (Sage's modules can be imported one by one only after this)

from sage_upq.groups.k_type import KType
from sage_upq.groups.real_form import Embedding, RealForm, Upq
from sage_upq.groups.subgroups import Subgroup
from sage_upq.old_paths import open_old_paths
from sage_upq.partitions.geometry import ExteriorChamber
from sage_upq.partitions.jeffrey_kirwan import iterated_residue
from sage_upq.partitions.partition_function import PartitionFunction
from sage_upq.pieces.quasipolynomial import QuasiPolynomial
from sage_upq.pieces.ray import Ray
from sage_upq.regions.region import Region, polynomiality_regions
from sage_upq.representations.aq_module import AqModule, all_aq_modules
from sage_upq.representations.branching import Branching
from sage_upq.representations.discrete_series import DiscreteSeries, all_discrete_series
from sage_upq.representations.finite_dimensional import FiniteDimensionalRepresentation
from sage_upq.representations.highest_weight import UnitaryHighestWeightModule
from sage_upq.representations.limit import LimitOfDiscreteSeries
from sage_upq.representations.principal_series import PrincipalSeries
from sage_upq.representations.representation import TemperedRepresentation, VirtualRepresentation
from sage_upq.runtime.limits import TooLargeError
from sage_upq.tables.component_table import ComponentTable
from sage_upq.tables.k_type_table import KTypeTable

__all__ = [
    "AqModule",
    "Branching",
    "ComponentTable",
    "DiscreteSeries",
    "Embedding",
    "ExteriorChamber",
    "FiniteDimensionalRepresentation",
    "KType",
    "KTypeTable",
    "LimitOfDiscreteSeries",
    "PartitionFunction",
    "PrincipalSeries",
    "QuasiPolynomial",
    "Ray",
    "RealForm",
    "Region",
    "Subgroup",
    "TemperedRepresentation",
    "TooLargeError",
    "UnitaryHighestWeightModule",
    "Upq",
    "VirtualRepresentation",
    "all_aq_modules",
    "all_discrete_series",
    "iterated_residue",
    "polynomiality_regions",
]
__version__ = "0.4.0"

open_old_paths()
