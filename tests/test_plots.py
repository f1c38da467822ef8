import math
import sys
from itertools import accumulate

import pytest

from gdw_sage import UnsupportedError, Walks
from gdw_sage.display import plots


@pytest.mark.parametrize(
    ("kind", "name", "mark"),
    [("walk", "a.png", b"PNG"), ("distribution", "a.SVG", b"<svg"), ("moments", "a.pdf", b"%PDF")],
)
def test_each_kind_and_format(gdw, tmp_path, kind, name, mark):
    assert gdw("plot", "-2..2", "--kind", kind, "--length", 30, "--out", tmp_path / name).status == 0
    assert mark in (tmp_path / name).read_bytes()[:300]
    assert all(axes.get_xlabel() and axes.get_ylabel() for axes in Walks("-2..2").plot(kind, 12).axes)


def test_the_data_that_is_drawn():
    walks = Walks([-1, 1])
    assert list(walks.plot("walk", 20, seed=4).axes[0].lines[0].get_ydata()) == [
        0,
        *accumulate(walks.sample(20, 4)),
    ]
    assert list(walks.plot("distribution", 6).axes[0].patches[0].get_data().values) == [0.2, 0.4, 0.2, 0.2]
    exact, limit, _ = walks.plot("moments", 6).axes[0].lines
    assert exact.get_ydata()[-1] == pytest.approx(29 / 5 / 6**1.5)
    assert limit.get_ydata()[0] == pytest.approx(math.sqrt(math.pi / 8))


def points(line):
    return [tuple(point) for point in line.get_xydata()]


def test_long_and_vertical_steps_are_drawn_as_they_are():
    figure = Walks("U=(0,2),H=(3,0),D=(1,-1)", avoid=["^[HD]", "[HD]U", "DH"], occurs="H=1").plot("walk", 5)
    assert points(figure.axes[0].lines[0]) == [(0, 0), (0, 2), (3, 2), (4, 1), (5, 0)]
    assert figure.get_suptitle().endswith("area 8")  # 1 + 6 + 1 + 0


def test_a_walk_under_a_line_is_drawn_in_the_plane():
    walk, line = Walks("E=(1,0),N=(0,1)", slope="2/3", avoid="NE").plot("walk", 3).axes[0].lines
    assert points(walk) == [(0, 0), (1, 0), (2, 0), (3, 0), (3, 1), (3, 2)]
    assert points(line) == [(0, 0), (3, 2)]


@pytest.mark.parametrize(
    ("walks", "statistic", "length", "weights", "edges"),
    [
        (Walks("dyck"), "peaks", 8, [1, 6, 6, 1], (0.5, 4.5)),
        (Walks("dyck"), "height", 8, [1, 7, 5, 1], (0.5, 4.5)),
        (Walks("dyck", family="free"), "end", 3, [1, 3, 3, 1], (-4, 4)),
        (Walks("motzkin", family="meander"), "trapezoids", 1, [1, 1], (-0.25, 0.75)),
        (Walks("dyck", avoid="UU$"), "matches:D$", 4, [2], (0.5, 1.5)),
    ],
)
def test_the_law_of_any_statistic(walks, statistic, length, weights, edges):
    figure = walks.plot("distribution", length, statistic)
    drawn = figure.axes[0].patches[0].get_data()
    assert list(drawn.values) == pytest.approx([weight / sum(weights) for weight in weights])
    assert (drawn.edges[0], drawn.edges[-1]) == edges
    assert figure.rendered("png")  # the dollar signs of the patterns are not read as a formula


def test_the_expansions_are_drawn_with_the_moments():
    """The peaks of Dyck paths of length 2m have mean (m + 1)/2 and variance (m^2 - 1)/(8m - 4)."""
    panels = Walks("dyck").plot("moments", 200, "peaks").axes
    for axes, value, constant in zip(panels, (101 / 2, 9999 / 796), (1 / 4, 1 / 16)):
        exact, limit, expansion = (line.get_ydata()[-1] for line in axes.lines)
        assert (exact, limit) == pytest.approx((value / 200, constant))
        assert expansion == pytest.approx(exact, rel=1e-5)


def test_each_residue_has_a_curve_of_its_own():
    """By weight, the meanders of length 2 end at 2 once and at 0 twice; of length 3, at 3 once in five."""
    odd, even = [(1, 1), (3, 7 / 5)], [(2, 2 / 3), (4, 16 / 15)]
    drawn = points(Walks("-1:2,1", family="meander").plot("moments", 4, "end").axes[0].lines[0])
    assert (drawn[:2], math.isnan(drawn[2][0]), drawn[3:]) == (even, True, odd)


def test_moments_with_no_expansion_are_drawn_as_they_are():
    (exact,) = Walks("dyck").plot("moments", 6, "height").axes[0].lines
    assert points(exact) == [(2, 1), (4, 1.5), (6, 2)]


def test_the_airy_density_has_the_known_moments():
    points = [i / 50 for i in range(150)]
    density = plots.airy_density(points)
    moments = [sum(x**k * y for x, y in zip(points, density)) / 50 for k in range(3)]
    assert moments == pytest.approx([1, math.sqrt(math.pi / 8), 5 / 12], 1e-8)


def test_walks_with_no_known_limit_are_drawn_without_one():
    assert not Walks([-1, 1], family="meander").plot("distribution", 10).axes[0].lines


def test_without_matplotlib(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)
    with pytest.raises(UnsupportedError, match="matplotlib"):
        Walks([-1, 1]).plot()
