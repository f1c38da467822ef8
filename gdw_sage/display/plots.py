"""Pictures of walks and of their statistics. Matplotlib is the extra `plot`."""

import importlib
import math
import textwrap
from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, cast

from flint import arb

from gdw_sage.algebra.equations import Options
from gdw_sage.analysis.asymptotics import asymptotics
from gdw_sage.counting.laws import distribution, measured, no_walks
from gdw_sage.counting.sampling import sample
from gdw_sage.counting.terms import power_sums
from gdw_sage.display import titles
from gdw_sage.display.drawing import Drawing
from gdw_sage.display.prose import capitalized, line_text
from gdw_sage.errors import InputError, LimitError, UnsupportedError, quoted
from gdw_sage.model.numbers import Number, number_text
from gdw_sage.model.problem import CROSSING, Problem
from gdw_sage.model.results import Asymptotics, Expansion
from gdw_sage.model.statistics import AREA, Statistic
from gdw_sage.runtime.precision import working_precision

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from gdw_sage.display.figure import Picture

KINDS = ("walk", "distribution", "moments")
FORMATS = ("png", "svg", "pdf")
_BLUE, _PALE, _ORANGE, _GREY = "#1f5fa8", "#c9dcf2", "#c8500a", "#57606a"
_AIRY_ZEROS = 25
_TITLE_WIDTH = 85  # characters on a line
_FAINTEST = 5000  # a value that is this many times rarer than the commonest is not drawn
_MOST_BARS = 100_000  # values that are spread over more places are drawn as lines
_ORDER = 3  # terms of the expansions that are drawn
_QUICK = Options(max_degree=20)  # a picture does not wait for a large equation
_QUICK_SPAN = 20  # wider steps get only the limits


def _figure(problem: Problem, caption: str, panels: int = 1) -> "Picture":
    try:
        importlib.import_module("matplotlib.figure")
    except ModuleNotFoundError:
        raise UnsupportedError("plots need matplotlib: pip install matplotlib") from None
    from gdw_sage.display.figure import Picture

    figure = Picture(figsize=(8, 4), dpi=120, layout="constrained")
    walks = line_text(capitalized(titles.walks_phrase(problem)))
    lines = [*textwrap.wrap(walks, _TITLE_WIDTH, max_lines=2, placeholder=" ..."), _short(caption)]
    figure.suptitle("\n".join(lines), fontsize=11, parse_math=False)  # a pattern may have dollar signs
    figure.subplots(1, panels)
    for panel in figure.axes:
        panel.spines[["top", "right"]].set_visible(False)
    return figure


def _short(text: str) -> str:
    return text if len(text) <= _TITLE_WIDTH else text[: _TITLE_WIDTH - 3] + "..."


def walk(problem: Problem, length: int, seed: int | None = None) -> "Picture":
    """Draw a random walk with its area shaded."""
    drawing = Drawing.of(problem, sample(problem, length, seed))
    xs, ys, heights = drawing.lengths, drawing.ordinates, drawing.heights
    area = drawing.area()
    shown = f"{int(area):,}" if area.denominator == 1 else number_text(area)
    caption = f"a random one of length {length:,}" + ("" if problem.family in CROSSING else f", area {shown}")
    figure = _figure(problem, caption)
    (axes,) = figure.axes

    def level(height: int) -> tuple[list[int], list[float]]:
        return [0, length], [drawing.ordinate(x, height) for x in (0, length)]

    axes.fill_between(xs, ys, [drawing.ordinate(x, 0) for x in xs], color=_PALE, linewidth=0)
    axes.plot(xs, ys, color=_BLUE, linewidth=1.4 if len(xs) < 500 else 0.7, marker="." * (len(xs) <= 101))
    axes.plot(*level(0), color="black", linewidth=0.8, zorder=1)
    reach = 2 * max(1, *map(abs, heights))  # a cap that is further off would flatten the walk
    caps = [cap for cap in (problem.max_height, problem.min_height) if cap is not None and abs(cap) <= reach]
    if bounds := [axes.plot(*level(cap), color=_ORANGE, linestyle="--")[0] for cap in caps]:
        figure.legend(bounds[:1], ["bound on the height"], loc="outside lower right", frameon=False)
    if problem.steps.slope is None:
        axes.set(xlabel="length" if problem.steps.lengths else "steps taken", ylabel="height")
    else:
        axes.set(xlabel="$x$", ylabel="$y$")
    axes.locator_params(integer=True)
    axes.margins(x=0.01)
    return figure


def airy_density(points: Sequence[float]) -> list[float]:
    """Return the density of the area under a Brownian excursion, by Takács's series."""
    with working_precision(200):
        zeros = [2 * (-arb.airy_ai_zero(j)) ** 3 / 27 for j in range(1, _AIRY_ZEROS + 1)]

        def density(x: arb) -> float:
            scaled = [b / x**2 for b in zeros]
            terms = (
                v ** (arb(2) / 3) * (-v).exp() * v.hypgeom_u(arb(-5) / 6, arb(4) / 3)
                for v in scaled
                if v < 200
            )
            return max(0.0, float(2 * arb(6).sqrt() / x**2 * sum(terms, arb(0))))

        return [density(arb(x)) if 0.1 < x < 3 else 0.0 for x in points]


def _known(problem: Problem, statistic: Statistic, order: int | None) -> Asymptotics | None:
    """Return the asymptotics, or None if they are refused or would take long."""
    try:
        return asymptotics(problem, statistic, order=order, options=_QUICK)
    except (UnsupportedError, LimitError):
        return None


def law(problem: Problem, length: int, statistic: Statistic = AREA) -> "Picture":
    """Draw the exact law of a statistic at a length, against the Airy law where that is its limit."""
    problem.require_numbers("a plot", positive=True)
    weights = cast(dict[Number, Number], distribution(problem, length, statistic))
    total = sum(weights.values())
    chances = {Fraction(value): float(Fraction(weight) / total) for value, weight in weights.items()}
    mean = sum(value * chance for value, chance in chances.items())
    name = line_text(titles.quantity(statistic))
    figure = _figure(problem, f"the {name} at length {length:,}, with mean {mean:.6g}")
    (axes,) = figure.axes
    spacing = _bars(axes, chances)
    if length and statistic == AREA and problem.closed and problem.one_state(AREA):
        _airy_curves(axes, _known(problem, AREA, None), length, spacing, mean)
    axes.set_xlabel(_short(name), parse_math=False)
    axes.set_ylabel("probability")
    axes.locator_params(axis="x", integer=True, min_n_ticks=1)
    axes.legend(frameon=False)
    return figure


def _bars(axes: "Axes", chances: dict[Fraction, float]) -> float:
    """Draw a bar at each value, and return their width: what every difference is a multiple of."""
    least, faintest = min(chances), max(chances.values()) / _FAINTEST
    denominator = math.lcm(*(value.denominator for value in chances))
    spacing = Fraction(math.gcd(*(int((v - least) * denominator) for v in chances)) or 1, denominator)
    shown = [value for value, chance in chances.items() if chance > faintest]
    count = (max(shown) - min(shown)) // spacing + 1
    if count > _MOST_BARS:
        axes.vlines([float(v) for v in shown], 0, [chances[v] for v in shown], color=_BLUE, label="exact")
        return float(spacing)
    first = min(shown)
    heights = [chances.get(first + i * spacing, 0) for i in range(count)]
    edges = [float(first + i * spacing - spacing / 2) for i in range(count + 1)]
    axes.stairs(heights, edges, fill=True, facecolor=_PALE, edgecolor=_BLUE, linewidth=0.8, label="exact")
    return float(spacing)


def _airy_curves(axes: "Axes", limit: Asymptotics | None, length: int, spacing: float, mean: float) -> None:
    if limit is None or limit.sigma2 is None or limit.mean_area is None:
        return
    scale = math.sqrt(limit.sigma2) * length**1.5
    points = [i / 200 for i in range(30, 281)]
    curve = [y * spacing / scale for y in airy_density(points)]
    axes.plot(
        [x * scale for x in points], curve, color=_ORANGE, label=r"Airy law, scaled by $\sigma n^{3/2}$"
    )
    # The mean lags its limit by a multiple of n, long after the shape has settled.
    lag = limit.mean_area * length**1.5 - mean
    moved = [x * scale - lag for x in points]
    axes.plot(moved, curve, color=_ORANGE, linestyle=":", label="the same, moved to the exact mean")


def convergence(problem: Problem, length: int, statistic: Statistic = AREA) -> "Picture":
    """Draw the mean and the variance of a statistic up to a length, with their expansions where known."""
    statistic = measured(problem, statistic, "a plot of moments")
    problem.require_numbers("a plot", positive=True)
    means, variances = {}, {}
    for n, (s0, s1, s2) in enumerate(power_sums(problem, statistic.to(2), length + 1)):
        if n and s0:
            means[n], variances[n] = float(s1 / s0), float(s2 / s0 - (s1 / s0) ** 2)
    if not means:
        raise no_walks(problem, length)
    figure = _figure(problem, f"mean and variance of the {line_text(titles.quantity(statistic))}", 2)
    narrow = problem.steps.span <= _QUICK_SPAN * problem.steps.unit
    known = _known(problem, statistic, _ORDER if narrow else 1)
    _moment(figure.axes[0], "mean", means, known.mean if known else None)
    _moment(figure.axes[1], "variance", variances, known.variance if known else None)
    return figure


def _moment(axes: "Axes", name: str, values: dict[int, float], expansion: Expansion | None) -> None:
    """Draw a moment divided by the power of n that leads its expansion, so that it tends to a constant."""
    leading = [terms[0] for terms in expansion.by_residue().values()] if expansion else []
    leading = [term for term in leading if term.growth == 1]  # the others are exponentially small
    exponent = max((term.exponent for term in leading), default=0)
    period = expansion.period if expansion and 2 * expansion.period <= max(values) else 1
    exact = {n: value / n ** float(exponent) for n, value in values.items()}
    axes.plot(*_strands(exact, period), color=_BLUE, marker="." * (len(values) <= 30), label="exact")
    for limit in sorted({float(term.constant) for term in leading if term.exponent == exponent}):
        axes.axhline(limit, color=_GREY, linestyle="--", linewidth=1, label=f"limit {limit:.6g}")
    order = max(map(len, expansion.by_residue().values())) if expansion else 0
    if expansion and (order > 1 or not leading):
        axes.set_ylim(axes.get_ylim())  # at the first lengths an expansion can be far off
        curve = {n: _scaled_sum(expansion, n, exponent) for n in values}
        label = f"expansion to {order} term{'s' * (order > 1)}"
        axes.plot(*_strands(curve, period), color=_ORANGE, linestyle=":", linewidth=2, label=label)
    power = "n" if exponent == 1 else f"n^{{{number_text(exponent)}}}"
    axes.set(xlabel="length $n$", ylabel=f"{name} / ${power}$" if exponent else name)
    axes.legend(frameon=False)


def _strands(values: dict[int, float], period: int) -> tuple[list[float], list[float]]:
    """Return the x and the y of one curve for each residue, with gaps between; one for all would zigzag."""
    points: list[tuple[float, float]] = []
    for residue in sorted({n % period for n in values}):
        gap = [(math.nan, math.nan)] if points else []
        points += [*gap, *((n, value) for n, value in values.items() if n % period == residue)]
    return [x for x, _ in points], [y for _, y in points]


def _scaled_sum(expansion: Expansion, n: int, exponent: Number) -> float:
    """Return the expansion at n over n^exponent, in floating point."""
    terms = (term for term in expansion if term.residue == n % expansion.period)
    return sum(term.constant * term.growth**n * n ** float(term.exponent - exponent) for term in terms)


def format_of(name: str) -> str:
    """Return the format that a file's name asks for."""
    suffix = name.rpartition(".")[2].lower()
    if suffix not in FORMATS:
        raise InputError(f"cannot tell the format of {quoted(name)}: end the name with .png, .svg or .pdf")
    return suffix
