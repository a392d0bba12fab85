"""Pictures are Sage graphics with labelled axes and a legend, and render with no warning."""

import pytest
from sage.all import Graphics
from sage.plot.plot3d.base import Graphics3d

from sage_upq import (
    AqModule,
    DiscreteSeries,
    LimitOfDiscreteSeries,
    PartitionFunction,
    RealForm,
    TemperedRepresentation,
)
from sage_upq.pictures.view import View

pytestmark = pytest.mark.filterwarnings("error")

PLANE = {
    "U(1,1)": lambda: DiscreteSeries([[0.5], [-0.5]]).plot(),
    "U(2,1)": lambda: DiscreteSeries([[2, 1], [-3]]).plot(),
    "signed": lambda: DiscreteSeries([[2, -3], [1]]).plot(signed=True),
    "Sp(4,R)": lambda: DiscreteSeries([5, -2], "Sp(4,R)").plot(height=6),
    "G2": lambda: DiscreteSeries([4, 3], RealForm("G2", [1, 2], "coroots")).plot(),
    "limit": lambda: LimitOfDiscreteSeries([1, 0], "Sp(4,R)", chamber=[2, -1]).plot(),
    "A_q": lambda: AqModule([1, -1], 0, "Sp(4,R)").plot(),
    "trivial": lambda: AqModule([0, 0], 0, "Sp(4,R)").plot(),
    "ladder": lambda: AqModule([(1, 0), (1, 1)], [-1, 0]).plot(),
    "metaplectic": lambda: DiscreteSeries("(5/2, 3/2)", "Mp(4,R)").plot(),
    "compact factor": lambda: DiscreteSeries([2, 3], RealForm("SU(1,1) x SU(2)", style="coroots")).plot(),
    "far apart": lambda: DiscreteSeries([10**9, -5], "Sp(4,R)").plot(signed=True),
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


@pytest.mark.parametrize("series", [DiscreteSeries([5, -2], "Sp(4,R)"), AqModule([1, -1], 0, "Sp(4,R)")])
def test_the_frame_is_full(series):
    picture = series.plot()
    written = {(item.x, item.y): int(item.string) for item in picture if hasattr(item, "string")}
    xs, ys = (range(int(picture._extra_kwds[f"{c}min"]) + 1, int(picture._extra_kwds[f"{c}max"]) - 1) for c in "xy")
    points = [(x + 0.5, y + 0.5) for x in xs for y in ys if x > y]
    assert len(points) > 100
    assert [written.get(mu, 0) for mu in points] == series.multiplicities(points)


def test_one_colour_for_each_multiplicity():
    series = DiscreteSeries([5, -2], "Sp(4,R)")
    key = [item for item in series.plot() if "multiplicity" in (item.options().get("legend_label") or "")]
    assert len({item.options()["rgbcolor"] for item in key}) == len(key) > 3
    for item in key:
        values = set(series.multiplicities(list(zip(item.xdata, item.ydata))))
        assert [f"multiplicity {m}" for m in values] == [item.options()["legend_label"]]


def test_pieces_have_different_colours():
    colours = {str(item.options()["rgbcolor"]) for item in PLANE["ray"]()}
    assert len(colours) == 6


@pytest.mark.parametrize(
    "pi",
    [
        DiscreteSeries([[4.5, -1.5], [1.5, -3.5]]),
        DiscreteSeries([3, 1, -2], "Sp(6,R)"),
        AqModule([(1, 0), (1, 2)], [-2, 0]),
    ],
)
def test_rank_three(pi, tmp_path):
    picture = pi.plot()
    assert isinstance(picture, Graphics3d)
    picture.save(str(tmp_path / "picture.html"), online=True)
    assert "lowest K-type" in (tmp_path / "picture.html").read_text()
    picture.save(tmp_path / "picture.svg")
    assert all(label in (tmp_path / "picture.svg").read_text() for label in ("multiplicity 1", "mu_{1}"))


def test_a_projection_takes_the_title(tmp_path):
    DiscreteSeries([3, 1, -2], "Sp(6,R)").plot(height=2, title="Siegel").save(tmp_path / "picture.svg")
    assert "Siegel" in (tmp_path / "picture.svg").read_text()


def test_ranks_that_cannot_be_drawn():
    with pytest.raises(ValueError, match="up to rank 3"):
        DiscreteSeries([[2, 0, -2], [1, -1]]).plot()
    with pytest.raises(ValueError, match="rank 2 and 3"):
        PartitionFunction.kostant("A4").plot()


@pytest.mark.parametrize("name", ["SL(2,R)", "Sp(4,R)", "SU(2,1)", "Sp(6,R)"])
@pytest.mark.parametrize("style", [None, "coroots"])
def test_the_axes_are_in_the_users_coordinates(name, style, tmp_path):
    pi = DiscreteSeries(RealForm(name).rho(), name, style=style)
    view, mu = View(pi._subject(), pi.k_types(2), False), pi.lowest_k_type().harish_chandra_parameter()
    assert [label(*mu) for label in view.labels] == list(view.lowest[0])
    if style:
        pi.plot(2).save(str(tmp_path / "picture.svg"))
        assert "in fundamental weights" in (tmp_path / "picture.svg").read_text()


@pytest.mark.parametrize("pi", [DiscreteSeries("3/2, 1/2", "SO(4,1)"), TemperedRepresentation([1, 0], "SO(4,1)")])
def test_a_strip_has_a_low_frame(pi):
    view = View(pi._subject(), None, False)
    width, height = (high - low for low, high in view.ranges)
    assert height < width / 2 < 15


@pytest.mark.parametrize("pi", [DiscreteSeries([2, -1], "Sp(4,R)"), TemperedRepresentation([1, 0], "Sp(4,R)")])
def test_a_picture_by_atlas_height(pi):
    def dots(picture):
        return sum(len(part.xdata) for part in picture if "multiplicity" in (part.options().get("legend_label") or ""))

    assert dots(pi.plot(atlas_height=20)) == len(pi.k_types(atlas_height=20))
    with pytest.raises(ValueError, match="nothing to draw"):
        DiscreteSeries([2, -1], "Sp(4,R)").plot(atlas_height=0)
