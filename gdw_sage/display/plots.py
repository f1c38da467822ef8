"""Pictures of walks and of their areas. Matplotlib is the extra `plot`."""

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate
from typing import Any

from flint import arb

from gdw_sage.analysis.asymptotics import asymptotics, require_supported
from gdw_sage.counting.areas import distribution, no_walks
from gdw_sage.counting.sampling import sample
from gdw_sage.counting.terms import power_sums
from gdw_sage.display.theorem import walks_title
from gdw_sage.errors import InputError, UnsupportedError, quoted
from gdw_sage.model.problem import Problem
from gdw_sage.model.statistics import AREA
from gdw_sage.runtime.precision import working_precision

KINDS = ("walk", "distribution", "moments")
FORMATS = ("png", "svg", "pdf")
_BLUE, _PALE, _ORANGE = "#1f5fa8", "#c9dcf2", "#c8500a"
_AIRY_ZEROS = 25


def _figure(problem: Problem, caption: str, panels: int = 1) -> tuple[Any, Any]:
    try:
        from gdw_sage.display.figure import Picture
    except ModuleNotFoundError:
        raise UnsupportedError("plots need matplotlib: pip install matplotlib") from None
    figure = Picture(figsize=(8, 4), dpi=120, layout="constrained")
    steps = repr(problem.steps)
    steps = steps if len(steps) < 40 else steps[:36] + "...}"
    figure.suptitle(f"{walks_title(problem).capitalize()} with steps {steps}\n{caption}", fontsize=11)
    axes = figure.subplots(1, panels)
    for panel in figure.axes:
        panel.spines[["top", "right"]].set_visible(False)
    return figure, axes


def walk(problem: Problem, length: int, seed: int | None = None) -> Any:
    """Draw a random walk with its area shaded."""
    heights = list(accumulate(sample(problem, length, seed), initial=problem.start))
    area = "" if problem.family == "bridge" else f", area {sum(heights[1:]):,}"
    figure, axes = _figure(problem, f"a random one of length {length:,}{area}")
    axes.fill_between(range(length + 1), heights, color=_PALE)
    axes.plot(
        heights, color=_BLUE, linewidth=1.4 if length < 500 else 0.7, marker="." if length <= 60 else ""
    )
    axes.axhline(0, color="black", linewidth=0.8)
    if problem.max_height is not None and problem.max_height <= 2 * max(heights):
        axes.axhline(problem.max_height, color=_ORANGE, linestyle="--", label="height cap")
        axes.legend()
    axes.set(xlabel="steps taken", ylabel="height")
    axes.locator_params(integer=True)
    axes.margins(x=0.01)
    return figure


def airy_density(points: Sequence[float]) -> list[float]:
    """Return the density of the area under a Brownian excursion, by Takács's series."""
    with working_precision(200):
        zeros = [2 * (-arb.airy_ai_zero(j)) ** 3 / 27 for j in range(1, _AIRY_ZEROS + 1)]

        def density(x: Any) -> float:
            scaled = [b / x**2 for b in zeros]
            terms = (
                v ** (arb(2) / 3) * (-v).exp() * v.hypgeom_u(arb(-5) / 6, arb(4) / 3)
                for v in scaled
                if v < 200
            )
            return max(0.0, float(2 * arb(6).sqrt() / x**2 * sum(terms, arb(0))))

        return [density(arb(x)) if 0.1 < x < 3 else 0.0 for x in points]


def _limits(problem: Problem) -> Any:
    """Return the asymptotics, or None for walks that have no Airy limit here."""
    try:
        require_supported(problem)
    except UnsupportedError:
        return None
    return asymptotics(problem)


def area_law(problem: Problem, length: int) -> Any:
    """Draw the exact law of the area at a length, against the Airy law where that is its limit."""
    problem.steps.numbers("a plot", positive=True)
    terms = distribution(problem, length).terms[::-1]
    total = sum(c for _, c in terms)
    areas, chances = [area for (area,), _ in terms], [float(Fraction(c) / total) for _, c in terms]
    spacing = math.gcd(*(area - areas[0] for area in areas)) or 1
    shown = [(area, chance) for area, chance in zip(areas, chances) if chance > max(chances) / 5000]
    figure, axes = _figure(problem, f"the area at length {length:,}")
    edges = [area - spacing / 2 for area in range(shown[0][0], shown[-1][0] + 2 * spacing, spacing)]
    chance_of = dict(shown)
    heights = [chance_of.get(area, 0) for area in range(shown[0][0], shown[-1][0] + 1, spacing)]
    axes.stairs(heights, edges, fill=True, facecolor=_PALE, edgecolor=_BLUE, linewidth=0.8, label="exact")
    if length and (limit := _limits(problem)):
        scale = math.sqrt(limit.sigma2) * length**1.5
        points = [i / 200 for i in range(30, 281)]
        curve = [y * spacing / scale for y in airy_density(points)]
        axes.plot(
            [x * scale for x in points], curve, color=_ORANGE, label=r"Airy law, scaled by $\sigma n^{3/2}$"
        )
        # The mean lags its limit by a multiple of n, long after the shape has settled.
        lag = limit.mean_area * length**1.5 - sum(area * chance for area, chance in zip(areas, chances))
        moved = [x * scale - lag for x in points]
        axes.plot(moved, curve, color=_ORANGE, linestyle=":", label="the same, moved to the exact mean")
    axes.set(xlabel="area", ylabel="probability")
    axes.legend(frameon=False)
    return figure


def convergence(problem: Problem, length: int) -> Any:
    """Draw the scaled mean and variance of the area up to a length, with their limits where known."""
    problem.statistic("area")
    problem.steps.numbers("a plot", positive=True)
    rows = [
        (n, s1 / s0, s2 / s0)
        for n, (s0, s1, s2) in enumerate(power_sums(problem, AREA.to(2), length + 1))
        if n and s0
    ]
    if not rows:
        raise no_walks(problem, length)
    figure, panels = _figure(problem, "mean and variance of the area", 2)
    limit = _limits(problem)
    curves = (
        (r"mean / $n^{3/2}$", [float(m1) / n**1.5 for n, m1, _ in rows], limit and limit.mean_area),
        (
            r"variance / $n^3$",
            [float(m2 - m1**2) / n**3 for n, m1, m2 in rows],
            limit and limit.area_variance,
        ),
    )
    for axes, (label, values, constant) in zip(panels, curves):
        axes.plot([n for n, *_ in rows], values, color=_BLUE, label="exact")
        if constant:
            axes.axhline(constant, color=_ORANGE, linestyle="--", label=f"limit {float(constant):.6g}")
        axes.set(xlabel="length $n$", ylabel=label)
        axes.legend(frameon=False)
    return figure


def format_of(name: str) -> str:
    """Return the format that a file's name asks for."""
    suffix = name.rpartition(".")[2].lower()
    if suffix not in FORMATS:
        raise InputError(f"cannot tell the format of {quoted(name)}: end the name with .png, .svg or .pdf")
    return suffix
