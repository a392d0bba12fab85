"""What a table covers, so that a K-type that it lacks can be told from one that it does not reach."""

from typing import Any, NamedTuple

from sage_upq.aliases import Scalar
from sage_upq.groups.real_form import RealForm
from sage_upq.groups.roots.atlas_height import twice_atlas_height
from sage_upq.groups.roots.positive_system import positive_system
from sage_upq.tables.columns import Columns
from sage_upq.vectors import Doubled, Vector, dot, plus, quotient

#: Twice an Atlas height grows by this with each simple root.
TWICE_ATLAS_STEP = 4

_NONE_SO_LOW = "No K-types up to this height"
_BELOW_LOWEST = "No K-types: the bound is below the Atlas height of the lowest one"


def _excess(name: str, own: int, bound: int | None) -> str | None:
    return None if bound is None or own <= bound else f"its {name} is {own}, and the table's bound is {bound}"


class Extent(NamedTuple):
    """A regular weight of the positive system, the K-type that heights count from, and the bounds that were given."""

    chamber: Doubled
    origin: Doubled
    height: int | None
    atlas_height: int | None

    def excess(self, group: RealForm, mu: Doubled) -> str | None:
        """Say how ``mu`` is above a bound, unless it is within them or cannot occur at any height."""
        offset = positive_system(group.root_datum(), self.chamber).offset(plus(mu, self.origin, -1))
        if offset is None or min(offset) < 0:
            return None
        atlas_height = twice_atlas_height(group.root_datum(), mu) // 2
        return _excess("height", sum(offset), self.height) or _excess("Atlas height", atlas_height, self.atlas_height)

    def text_if_empty(self) -> str:
        """Return what a table with no rows prints."""
        return _NONE_SO_LOW if self.atlas_height is None else _BELOW_LOWEST


class AtlasExtent(NamedTuple):
    """The same where there is no one chamber. A height is half of the Atlas height above the lowest, rounded up."""

    #: Twice the Atlas height of the lowest K-types; None if there are none at all.
    twice_lowest: int | None
    height: int | None
    atlas_height: int | None

    def height_at(self, twice_atlas: Scalar) -> Scalar:
        """Return the height of a K-type, or those of an array of them, from twice the Atlas height."""
        return -((self.twice_lowest - twice_atlas) // TWICE_ATLAS_STEP)

    def twice_bound(self) -> int | None:
        """Return the greatest doubled Atlas height that is within the bounds, if there are any."""
        bounds = [] if self.atlas_height is None else [2 * self.atlas_height]
        if self.height is not None and self.twice_lowest is not None:
            bounds.append(self.twice_lowest + TWICE_ATLAS_STEP * self.height)
        return min(bounds, default=None)

    def excess(self, group: RealForm, mu: Doubled) -> str | None:
        """Say how ``mu`` is above a bound, unless it is within them or the representation is zero."""
        if self.twice_lowest is None:
            return None
        twice = twice_atlas_height(group.root_datum(), mu)
        return _excess("height", self.height_at(twice), self.height) or _excess(
            "Atlas height", twice // 2, self.atlas_height
        )

    def text_if_empty(self) -> str:
        """Return what a table with no rows prints."""
        return _NONE_SO_LOW if self.atlas_height is None or self.twice_lowest is None else _BELOW_LOWEST


class LevelExtent(NamedTuple):
    """That of a table of components: the level as a form, a K-type of the level 0, and the bound if there is one."""

    form: Vector
    origin: Doubled
    level: int | None

    def excess(self, group: RealForm, mu: Doubled) -> str | None:
        """Say how ``mu`` is above the bound, unless it is within it."""
        return _excess("level", quotient(dot(self.form, plus(mu, self.origin, -1)), 2), self.level)

    def text_if_empty(self) -> str:
        """Return what a table with no rows prints."""
        return "No components up to this level"


class DegreeExtent(NamedTuple):
    """That of the K-types of one degree, which are all there."""

    degree: int

    def excess(self, group: RealForm, mu: Doubled) -> str | None:
        """Say that no K-type is beyond it."""
        return None

    def text_if_empty(self) -> str:
        """Return what a table with no rows prints."""
        return f"No K-types of degree {self.degree}"


class UnknownExtent(NamedTuple):
    """That of a slice, or of an empty table of release 0.1."""

    is_slice: bool = True

    def excess(self, group: RealForm, mu: Doubled) -> str | None:
        """Say that any K-type may be beyond it."""
        return "its bounds are not known"

    def text_if_empty(self) -> str:
        """Return what a table with no rows prints."""
        return "No K-types in this slice" if self.is_slice else _BELOW_LOWEST


AnyExtent = Extent | AtlasExtent | LevelExtent | DegreeExtent | UnknownExtent


def as_extent(saved: tuple[Any, ...] | None, columns: Columns) -> AnyExtent:
    """Return an extent as it is, or from what was saved in its place: a plain tuple, or by release 0.1 nothing."""
    if isinstance(saved, AnyExtent):
        return saved
    if saved is not None:
        return Extent(*saved) if saved else UnknownExtent()
    if not len(columns.parameters):
        return UnknownExtent(is_slice=False)
    lowest = next(columns.doubled())
    chamber = plus(lowest, columns.group.root_datum().twice_rho_c)  # it is lambda + rho
    atlas_height = None if columns.atlas_heights is None else int(columns.atlas_heights.max())
    return Extent(chamber, lowest, int(columns.heights.max()), atlas_height)
