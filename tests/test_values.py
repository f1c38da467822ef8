"""Sums of series, against closed forms from probability and independent partial sums."""

import math
import random
from fractions import Fraction

import mpmath
import path_oracle
import pytest
import sympy
from flint import fmpq
from path_oracle import random_question
from sympy import Rational, sqrt

from gdw_sage import CheckError, InputError, UnsupportedError, Walks
from gdw_sage.analysis.asymptotics import plain


def test_the_chance_of_ruin_from_height_two():
    found = Walks("-1:.4,1:.4,2:.2", family="strict", start=2).value()
    assert sympy.expand(found.exact()) == (13 - 3 * sqrt(17)) / 2
    assert repr(found.minimal_polynomial) == "x^2 - 13*x + 4"
    assert found == pytest.approx(0.3153415616, abs=1e-10)


@pytest.mark.parametrize(
    ("walks", "t", "statistic", "expected"),
    [
        (Walks("dyck"), 0, "count", 1),
        (Walks("dyck"), "1/4", "count", 8 - 4 * sqrt(3)),
        (Walks("dyck"), "1/2", "count", 2),  # at the radius
        (Walks("dyck", avoid="@0UD"), "1/2", "count", Rational(4, 3)),  # Fine's C/(1 + t²C)
        (Walks("-1:.5,1:.5", family="strict", start=7), 1, "count", 1),  # ruin is certain
        (Walks("-1:.4,1:.6", family="strict", start=3), 1, "count", Rational(8, 27)),
        (Walks("-1:.5,1:.5", family="strict", start=3, max_height=9), 1, "count", Rational(7, 10)),
        (Walks("-1:.6,1:.4", family="meander", start=2), 1, "count", 15),  # duration: 3/(q - p)
        (Walks("-1:.6,1:.4", family="strict", start=3), 1, "matches:.", 15),
        (Walks("-1:.5,1:.5", family="meander", start=2, max_height=8), 1, "count", 21),  # 3 * 7
        (Walks("-1:.4,1:.6", family="bridge"), 1, "count", 5),  # visits to 0: 1/|p - q|
        (Walks("-1:.6,1:.4", family="meander"), 1, "end", 10),  # (1/d² - 1/d)/2, with d = q - p
        (Walks("-1:.4,1:.6", family="bridge", avoid=".@0 ."), 1, "count", Rational(9, 5)),  # 1 + 2q
        (Walks("-1:2,1", family="free"), "1/6", "end", Rational(-2, 3)),
        (Walks("dyck", family="free"), 5, "end", 0),
        (Walks("dyck", occurs={"U": "..2"}), 10, "count", 20101),
    ],
    ids=str,
)
def test_known_sums(walks, t, statistic, expected):
    assert sympy.expand(walks.value(t, statistic).exact()) == expected


@pytest.mark.parametrize(
    ("walks", "t", "statistic"),
    [
        (Walks("dyck"), Fraction(1, 2) + Fraction(1, 10**80), "count"),
        (Walks("dyck"), "1/2", "area"),
        (Walks("dyck"), "1/2", "peaks"),
        (Walks("dyck", mark={"D@0": 2}), "1/2", "count"),
        (Walks("dyck", mark={"D@0": 3}), "0.48", "count"),  # past the pole, short of the branch point
        (Walks("-1:.5,1:.5", family="meander"), 1, "count"),  # a fair game has no finite mean duration
        (Walks("-1:.4,1:.6", family="meander"), 1, "count"),
        (Walks("-1:.5,1:.5", family="bridge"), 1, "count"),
        (Walks("dyck", max_height=1), 1, "count"),
        (Walks("-1:2,1", family="free"), "1/3", "end"),
    ],
    ids=str,
)
def test_divergence(walks, t, statistic):
    assert walks.value(t, statistic) == math.inf


def test_the_right_branch_next_to_the_radius():
    t = Fraction(1, 2) - Fraction(1, 10**60)
    with mpmath.workdps(150):
        x = (mpmath.mpf(t.numerator) / t.denominator) ** 2
        expected = mpmath.nint((1 - mpmath.sqrt(1 - 4 * x)) / (2 * x) * 10**50)
        assert int(Walks("dyck").value(t, digits=50).text.replace(".", "")) == int(expected)


def test_roots_of_very_different_sizes():
    """Of length 2 there are UD, of area 1, and for -2..2 also one walk of area 2."""
    assert Walks("dyck").value("1e-500", "area", digits=4).text == "0." + "0" * 999 + "1000"
    assert Walks("-2..2").value("1e-40", "area", digits=4).text == "0." + "0" * 79 + "3000"


def test_steps_whose_equation_is_out_of_reach():
    """By Spitzer's identity the excursions are exp Σ b(n)/n, and a bridge has 43 k rises and 41 k falls."""
    bridge = mpmath.mpf("0.6") ** 43 * mpmath.mpf("0.4") ** 41
    logarithm = mpmath.fsum(math.comb(84 * k, 41 * k) * bridge**k / (84 * k) for k in range(1, 30))
    found = Walks("41:0.6,-43:0.4").value()
    assert found == pytest.approx(float(mpmath.exp(logarithm)), 1e-14)
    assert not hasattr(found, "minimal_polynomial")


def quick_questions(count):
    source = random.Random(4)
    while count:
        walk, statistic = random_question(source, reach=1, signed=False)
        if "max_height" in walk or not statistic.startswith("height"):
            count -= 1
            yield walk, statistic


@pytest.mark.parametrize(("walk", "statistic"), list(quick_questions(20)), ids=str)
def test_random_sums_against_independent_partial_sums(walk, statistic):
    t = Fraction(1, 200)
    partial = sum(term * t**n for n, term in enumerate(path_oracle.terms(walk, statistic, 30)))
    assert Walks(**walk).value(t, statistic) == pytest.approx(float(partial), rel=1e-12, abs=0)


def test_a_wrong_sum_is_never_returned(monkeypatch):
    right = plain.moments.coefficient
    monkeypatch.setattr(plain.moments, "coefficient", lambda *given: right(*given) * fmpq(10**9 + 1, 10**9))
    with pytest.raises(CheckError):
        Walks("-3,2").value("1/3")


@pytest.mark.parametrize("t", [-1, "x", "1/0", None, math.inf, math.nan, 1j])
def test_bad_points(t):
    with pytest.raises(InputError, match="rational"):
        Walks("dyck").value(t)


def test_weights_must_be_positive_numbers():
    with pytest.raises(UnsupportedError, match="symbolic"):
        Walks("-1:a,1").value("1/4")
