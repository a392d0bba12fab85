"""Pictures are Sage graphics with labelled axes and a legend, and render with no warning."""

import pytest
from sage.all import Graphics
from sage.plot.plot3d.base import Graphics3d

from sage_upq import DiscreteSeries, PartitionFunction, RealForm

pytestmark = pytest.mark.filterwarnings("error")

PLANE = {
    "U(1,1)": lambda: DiscreteSeries([[0.5], [-0.5]]).plot(),
    "U(2,1)": lambda: DiscreteSeries([[2, 1], [-3]]).plot(),
    "signed": lambda: DiscreteSeries([[2, -3], [1]]).plot(signed=True),
    "Sp(4,R)": lambda: DiscreteSeries([5, -2], "Sp(4,R)").plot(height=6),
    "G2": lambda: DiscreteSeries([4, 3], RealForm("G2", [1, 2], "coroots")).plot(),
    "ray": lambda: DiscreteSeries("(343/2, 31/2, 21/2 | -13/2, -19/2, -363/2)").ray("6,1,0 | -1,-1,-5").plot(),
    "periodic ray": lambda: DiscreteSeries([2, -1], "Sp(4,R)").ray([1, -1]).plot(),
    "sectors": lambda: PartitionFunction.kostant("G2").plot(),
    "section": lambda: PartitionFunction.noncompact("aabb").plot(),
}


@pytest.mark.parametrize("name", PLANE)
def test_plane_pictures(name):
    picture = PLANE[name]()
    assert isinstance(picture, Graphics)
    options = {key: picture._extra_kwds[key] for key in ("frame", "axes_labels")}
    (axes,) = picture.matplotlib(**options).axes
    axes.figure.draw_without_rendering()
    assert axes.get_xlabel()
    assert axes.get_ylabel()
    assert axes.get_legend().get_texts()


def test_every_multiplicity_is_written():
    pi = DiscreteSeries([5, -2], "Sp(4,R)")
    written = {(item.x, item.y): int(item.string) for item in pi.plot(height=9) if hasattr(item, "string")}
    assert written == {tuple(map(float, k.harish_chandra_parameter())): m for k, m in pi.k_types(9).items()}


def test_pieces_have_different_colours():
    colours = {str(item.options()["rgbcolor"]) for item in PLANE["ray"]()}
    assert len(colours) == 6


@pytest.mark.parametrize("pi", [DiscreteSeries([[4.5, -1.5], [1.5, -3.5]]), DiscreteSeries([3, 1, -2], "Sp(6,R)")])
def test_rank_three(pi, tmp_path):
    picture = pi.plot()
    assert isinstance(picture, Graphics3d)
    picture.save(str(tmp_path / "picture.html"), online=True)
    assert "lowest K-type" in (tmp_path / "picture.html").read_text()


def test_ranks_that_cannot_be_drawn():
    with pytest.raises(ValueError, match="up to rank 3"):
        DiscreteSeries([[2, 0, -2], [1, -1]]).plot()
    with pytest.raises(ValueError, match="rank 2 and 3"):
        PartitionFunction.kostant("A4").plot()
