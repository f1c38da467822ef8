import math
import pickle
from fractions import Fraction

import mpmath
import pytest
import sympy
from flint import fmpq
from oracle import OEIS, counted, oeis_options, statistic

from gdw_sage import CheckError, UnsupportedError, Walks
from gdw_sage.analysis.asymptotics import plain


def extrapolated(lengths, values, power):
    """The limit of values that have an expansion in n^(-power)."""
    points = [n**-power for n in lengths]
    return sum(v * math.prod(y / (y - x) for y in points if y != x) for x, v in zip(points, values))


@pytest.mark.parametrize("entry", [e for e in OEIS if "asymptotics" in e], ids=lambda entry: entry["id"])
def test_published_constants(entry):
    steps, options = oeis_options(entry)
    found = Walks(steps, **options).asymptotics(entry["statistic"])
    assert {key: float(getattr(found, key)) for key in entry["asymptotics"]} == pytest.approx(
        entry["asymptotics"], 1e-11
    )


def test_duchons_walks():
    found = Walks([-3, 2]).asymptotics()
    assert found.period == 5
    assert found.constant / 5**1.5 == pytest.approx(0.0876612192, abs=1e-10)
    assert found.growth.exact() ** 5 == sympy.Rational(3125, 108)
    assert found.sigma2.exact() == 6
    assert pickle.loads(pickle.dumps(found)).growth.minimal_polynomial == found.growth.minimal_polynomial


@pytest.mark.parametrize("digits", [1, 20, 300])
def test_every_digit_is_right(digits):
    found = Walks([-1, 1]).asymptotics(digits=digits)
    with mpmath.workdps(digits + 30):
        pi = mpmath.pi
        expected = {
            "constant": mpmath.sqrt(8 / pi),
            "mean_area": mpmath.sqrt(pi / 8),
            "area_variance": mpmath.mpf(5) / 12 - pi / 8,
        }
        for name, value in expected.items():
            text = str(getattr(found, name))
            assert len(text.partition(".")[2]) == digits
            assert int(text.replace(".", "")) == int(mpmath.nint(value * 10**digits))


def test_ties_and_tiny_numbers():
    assert str(Walks([-1, 0, 1]).asymptotics("area", digits=1).constant) == "0.8"
    assert str(Walks("-1:1e-30,1:1e-30").asymptotics(digits=3).growth) == "0." + "0" * 29 + "200"


@pytest.mark.parametrize(
    ("steps", "family"),
    [
        ([-2, -1, 0, 1, 2], "excursion"),
        ([-2, 1], "strict"),
        ([-4, 0, 2], "excursion"),
        ({-2: 3, -1: 1, 1: 2}, "strict"),
        ({-3: 1, -1: 3, 1: 3, 3: 1}, "excursion"),
    ],
    ids=str,
)
def test_against_extrapolated_counts_means_and_variances(steps, family):
    walks, lengths = Walks(steps, family=family), range(60, 181, 24)
    sums = [counted(steps, 181, power, family=family) for power in range(4)]
    for power in range(4):
        found = walks.asymptotics(statistic(power))
        scaled = [sums[power][n] / found.growth**n / n ** float(found.exponent) for n in lengths]
        assert extrapolated(lengths, scaled, 0.5) == pytest.approx(found.constant, 0.02)
    means = [Fraction(sums[1][n], sums[0][n]) for n in lengths]
    variances = [(Fraction(sums[2][n], sums[0][n]) - mean**2) / n**3 for n, mean in zip(lengths, means)]
    assert extrapolated(lengths, [m / n**1.5 for n, m in zip(lengths, means)], 0.5) == pytest.approx(
        found.mean_area, 2e-3
    )
    assert extrapolated(lengths, variances, 0.5) == pytest.approx(found.area_variance, 0.02)


def test_another_critical_point_with_the_same_value():
    """Here u^3 (P - γ) has three double roots, and only one of them is τ."""
    u = sympy.Symbol("u")
    kernel = sympy.Poly((u - 1) ** 2 * (u**2 + 3 * u + 1) ** 2, u).all_coeffs()
    steps = {s - 3: int(w) for s, w in enumerate(kernel) if s != 3}
    assert min(steps.values()) >= 0
    found, lengths = Walks(steps).asymptotics(), range(100, 201, 20)
    terms = counted(steps, 201)
    scaled = [terms[n] / found.growth**n * n**1.5 for n in lengths]
    assert extrapolated(lengths, scaled, 1) == pytest.approx(found.constant, 1e-4)


def test_a_wrong_constant_is_never_returned(monkeypatch):
    right = plain.moments.coefficient
    monkeypatch.setattr(plain.moments, "coefficient", lambda *arguments: right(*arguments) * fmpq(1001, 1000))
    with pytest.raises(CheckError):
        Walks([-3, 2]).asymptotics()


@pytest.mark.parametrize(
    ("walks", "reason"),
    [(Walks("-1:-1,1"), "negative"), (Walks("-1:a,1"), "symbolic")],
    ids=str,
)
def test_refusals(walks, reason):
    with pytest.raises(UnsupportedError, match=reason):
        walks.asymptotics()
