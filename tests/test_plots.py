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
    exact, limit = walks.plot("moments", 6).axes[0].lines
    assert exact.get_ydata()[-1] == pytest.approx(29 / 5 / 6**1.5)
    assert limit.get_ydata()[0] == pytest.approx(math.sqrt(math.pi / 8))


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
