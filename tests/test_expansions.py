"""Whole asymptotic series, against publications, closed forms and exact terms."""

import itertools
import math
import random
from fractions import Fraction

import mpmath
import path_oracle
import pytest
from path_oracle import PATHS, random_question
from sympy import Rational, pi, sqrt

from gdw_sage import CheckError, InputError, LimitError, UnsupportedError, Walks, batch, load, verify
from gdw_sage.analysis.asymptotics import choice, terms
from gdw_sage.arithmetic import fields
from gdw_sage.arithmetic.number_field import NumberField

PUBLISHED = [entry for entry in PATHS if "asymptotic" in entry]
HALF = Fraction(1, 2)


def real(number):
    number = Fraction(number)
    return mpmath.mpf(number.numerator) / number.denominator


def relative_error(expansion, n, exact):
    with mpmath.workdps(40):
        return abs(float(mpmath.mpf(expansion(n)) / real(exact) - 1))


def exactly(expansion, residue=0):
    """The dict from each exponent to its exact constant."""
    return {term.exponent: term.constant.exact() for term in expansion if term.residue == residue}


def same(found, expected):
    return found.keys() == expected.keys() and all(
        abs((found[e] / expected[e]).n(90) - 1) < 1e-80 for e in found
    )


@pytest.mark.parametrize("entry", PUBLISHED, ids=lambda entry: entry["id"])
def test_published_leading_terms_and_six_terms_near_length_3000(entry):
    walks, statistic, by_period = Walks(**entry["walk"]), entry["statistic"], entry["indexing"]["by_period"]
    found, published = walks.asymptotics(statistic, order=6, by_period=by_period), entry["asymptotic"]
    assert found.proved
    assert found.exponent == Fraction(published["exponent"])
    assert found.growth == pytest.approx(float(published["growth"]), 1e-13)
    assert found.constant == pytest.approx(float(published["constant"]), 1e-10)
    first = 3000 // (walks.period if by_period else 1)
    exact = walks.terms(first + found.period, statistic, by_period=by_period)
    for n in range(first, len(exact)):
        assert relative_error(found, n, exact[n]) < 1e-6


def quick_questions(count):
    """Random questions whose terms are cheap to count and settle early: no long steps, no jumps."""
    source = random.Random(13)
    while count:
        walk, statistic = random_question(source, reach=1, signed=False)
        short = all(length == 1 for length, _, _ in path_oracle.read_steps(walk["steps"]).values())
        if short and ("max_height" in walk or not statistic.startswith("height")):
            count -= 1
            yield walk, statistic, source.random() < 0.3


@pytest.mark.parametrize(("walk", "statistic", "by_period"), list(quick_questions(24)), ids=str)
def test_the_error_falls_like_the_first_term_left_out(walk, statistic, by_period):
    walks = Walks(**walk)
    found = walks.asymptotics(statistic, order=3, digits=40, by_period=by_period)
    near, far = (length // (walks.period if by_period else 1) for length in (400, 800))
    exact = walks.terms(far + found.period, statistic, by_period=by_period)
    for residue in range(found.period):
        listed = [term for term in found.expansion if term.residue == residue]
        lengths = [n + (residue - n) % found.period for n in (near, far)]
        if not listed:
            assert [exact[n] for n in lengths] == [0, 0]
            continue
        with mpmath.workdps(60):
            errors = [
                real(exact[n]) / mpmath.mpf(listed[0].growth.text) ** n
                - sum(mpmath.mpf(term.constant.text) * n ** real(term.exponent) for term in listed[:2])
                for n in lengths
            ]
            if len(listed) < 3:  # what is left out is exponentially smaller
                assert abs(errors[1] / listed[0].constant) < 1e-12
                continue
            rate = mpmath.log(errors[1] / errors[0]) / mpmath.log(lengths[1] / lengths[0])
            assert abs(rate - real(listed[2].exponent)) < 0.15
            assert 0.7 < errors[1] / lengths[1] ** real(listed[2].exponent) / listed[2].constant < 1.3


def test_catalan_numbers():
    """The factors are those of Stirling's series for C(2n, n)/(n + 1)."""
    factors = ["1", "-9/8", "145/128", "-1155/1024", "36939/32768", "-295911/262144"]
    found = Walks("dyck").asymptotics(order=6, by_period=True)
    assert found.growth.exact() == 4
    assert exactly(found.expansion) == {-3 * HALF - k: Rational(f) / sqrt(pi) for k, f in enumerate(factors)}


def test_every_digit_of_later_terms_is_right():
    found = Walks("dyck").asymptotics(order=3, digits=200, by_period=True)
    with mpmath.workdps(230):
        expected = mpmath.nint(145 / mpmath.sqrt(mpmath.pi) / 128 * 10**200)
        assert int(found.expansion[2].constant.text.replace(".", "")) == int(expected)


@pytest.mark.parametrize(
    ("walks", "statistic", "expected"),
    [
        (Walks("motzkin"), "count", {-3 * HALF: 3 * sqrt(3) / (2 * sqrt(pi))}),
        (Walks("-1,0,1", family="bridge"), "count", {-HALF: sqrt(3) / (2 * sqrt(pi))}),
        (Walks("-1:1/2,1:1/2", family="meander"), "count", {-HALF: sqrt(2 / pi)}),
        (Walks("dyck", max_height=3), "count", {0: 2 / (5 + sqrt(5))}),  # the Fibonacci number F(n - 1)
        (Walks("schroeder"), "count", {-3 * HALF: sqrt(2) * sqrt(4 + 3 * sqrt(2)) / sqrt(pi)}),
        (Walks("dyck", family="free"), "end2", {1: 1}),
    ],
    ids=str,
)
def test_exact_constants(walks, statistic, expected):
    assert same(exactly(walks.asymptotics(statistic).expansion), expected)


def test_the_exact_constant_stands_beside_the_decimal(gdw):
    shown = gdw("asymptotics", "motzkin").out
    assert "3*sqrt(3)/(2*sqrt(pi))" in shown and "1.4658075357" in shown


@pytest.mark.parametrize("limit_theorem", [False, True])
def test_airy_moments(monkeypatch, limit_theorem):
    """The moments of the area under a Brownian excursion. Dyck paths have σ = 1."""
    root = sqrt(2 * pi)
    airy = [root / 4, Rational(5, 12), 15 * root / 128, Rational(221, 1008), 565 * root / 8192]
    monkeypatch.setattr(choice, "_QUICK", 0 if limit_theorem else math.inf)
    for power, moment in enumerate(airy, 1):
        found = Walks("dyck").asymptotics(f"area{power}")
        assert same(exactly(found.expansion), {3 * HALF * (power - 1): moment * sqrt(8 / pi)})


@pytest.mark.parametrize(
    ("down", "up", "growth", "exponent", "constants"),
    [
        (1, 2, 3, 0, [Rational(1, 2)]),  # the chance of no ruin is 1 - q/p
        (1, 1, 2, -HALF, [sqrt(2 / pi)]),
        # The ballot numbers, summed over the last height h, are about 2^n n^(-3/2) sqrt(8/π) (h + 1).
        (4, 1, 4, -3 * HALF, [sqrt(8 / pi) * Rational(20, 9), sqrt(8 / pi) * Rational(16, 9)]),
    ],
    ids=["up", "none", "down"],
)
def test_meanders_with_drift(down, up, growth, exponent, constants):
    walk = {"steps": f"U=1:{up},D=-1:{down}", "family": "meander"}
    found = Walks(**walk).asymptotics()
    assert (found.growth.exact(), found.exponent) == (growth, exponent)
    assert [term.constant.exact() for term in found.expansion] == constants
    exact, longer = path_oracle.terms(walk, "count", 242), Walks(**walk).asymptotics(order=6)
    assert max(relative_error(longer, n, exact[n]) for n in (240, 241)) < 1e-4


@pytest.mark.parametrize(
    ("weight", "growth", "exponent", "constant"),
    [(1, 4, -3 * HALF, 1 / sqrt(pi)), (2, 4, -HALF, 1 / sqrt(pi)), (3, Rational(9, 2), 0, Rational(1, 2))],
)
def test_a_pole_meets_and_passes_the_branch_point(weight, growth, exponent, constant):
    """The series is 1/(1 - W t C(t)), with C that of the Catalan numbers."""
    found = Walks("dyck", mark={"D@0": weight}).asymptotics(by_period=True)
    assert found.growth.exact() == growth
    assert exactly(found.expansion) == {exponent: constant}


def test_a_constant_that_depends_on_parity():
    (entry,) = (entry for entry in PATHS if entry["id"] == "A191385")
    walks = Walks(**entry["walk"])
    found = walks.asymptotics()
    assert (found.period, found.growth.exact(), found.constant) == (2, sqrt(3), None)
    even, odd = found.expansion
    assert abs(even.constant / odd.constant - 1) > 0.01
    exact, longer = walks.terms(3002), walks.asymptotics(order=6)
    assert max(relative_error(longer, n, exact[n]) for n in (3000, 3001)) < 1e-6


def test_residues_with_their_own_growth_or_with_no_terms():
    walk = {"steps": "U=1,D=-1,H=(3,0)", "max_height": 2, "occurs": {"H": "..1"}, "avoid": ["H.*UU|UU.*H"]}
    found, exact = Walks(**walk).asymptotics(order=2), path_oracle.terms(walk, "count", 102)
    assert [terms[0].growth.exact() for terms in found.expansion.by_residue().values()] == [sqrt(2), 1]
    assert found.growth is None
    assert max(relative_error(found, n, exact[n]) for n in (100, 101)) < 1e-12
    finite = Walks("dyck", occurs={"U": "..3"}).asymptotics(order=2)
    assert not finite.expansion and finite(10).is_zero


def test_a_pole_alone_has_fewer_terms_than_were_asked_for():
    found = Walks("dyck", family="free", start=3).asymptotics("end2", order=5)
    assert exactly(found.expansion) == {1: 1, 0: 9}


def test_sums_of_both_signs():
    found = Walks("-1:2,1", family="free", start=2).asymptotics("end", order=4)
    assert exactly(found.mean) == {1: Rational(-1, 3), 0: 2}
    assert exactly(found.variance) == {1: Rational(8, 9)}


def test_mean_and_variance_of_the_narayana_law():
    """With n rises the peaks have mean (n + 1)/2 and variance (n² - 1)/(4 (2n - 1))."""
    found = Walks("dyck").asymptotics("peaks", order=4, by_period=True)
    assert found.proved
    assert exactly(found.mean) == {1: Rational(1, 2), 0: Rational(1, 2)}
    assert list(exactly(found.variance).items()) == list(
        zip([1, 0, -1, -2], map(Rational, ["1/8", "1/16", "-3/32", "-3/64"]))
    )


@pytest.mark.parametrize(
    ("walk", "statistic"),
    [
        ({"steps": "motzkin"}, "area"),
        ({"steps": "U=2:3,D=-1", "family": "meander", "start": 1}, "area"),
        ({"steps": "motzkin", "family": "bridge", "end": -1}, "area"),
        ({"steps": "motzkin", "family": "meander", "avoid": ["UD"]}, "end"),
        ({"steps": "schroeder", "family": "strict", "end": 2}, "trapezoids"),
        ({"steps": "dyck", "family": "free"}, "returns"),
        ({"steps": "U=2,D=-2", "family": "meander", "start": 1}, "end"),
        ({"steps": "U=1,D=-2:9", "family": "meander"}, "end"),
        ({"steps": "U=11:5,H=1,D=-10", "family": "meander"}, "end"),  # far past the limits of an equation
        ({"steps": "motzkin", "max_height": 2}, "matches:UH*D"),
    ],
    ids=str,
)
def test_means_and_variances_against_independent_counts(walk, statistic):
    found, (kind, colon, pattern) = Walks(**walk).asymptotics(statistic, order=8), statistic.partition(":")
    powers = ["count", statistic, f"{kind}2{colon}{pattern}"]
    sums = [path_oracle.terms(walk, power, 63)[60:] for power in powers]
    for n, count, total, squares in zip(itertools.count(60), *sums):
        if count:
            mean = Fraction(total) / count
            assert relative_error(found.mean, n, mean) < 1e-4
            assert relative_error(found.variance, n, Fraction(squares) / count - mean**2) < 1e-3


@pytest.mark.parametrize(
    ("walk", "statistic"),
    [
        ({"steps": "dyck", "max_height": 3}, "height"),
        ({"steps": "motzkin", "max_height": 2, "family": "meander"}, "height"),
        ({"steps": "U=1,D=-1,H=0:3", "max_height": 1, "avoid": ["[UD]H", "H[UD]"]}, "matches:H"),
    ],
    ids=str,
)
def test_a_variance_that_is_exponentially_small(walk, statistic):
    law = path_oracle.rows(walk, statistic, 121)[120]
    count, total, squares = (sum(w * Fraction(x) ** k for x, w in law.items()) for k in range(3))
    found = Walks(**walk).asymptotics(statistic, order=3).variance
    assert found[0].growth < 1
    assert relative_error(found, 120, squares / count - (total / count) ** 2) < 1e-6


def test_a_variance_that_starts_late():
    """Of the walks with at most 9 letters H, just one has none: so the variance is about 9!/n^9."""
    found = Walks("U=1,H=0", family="meander", occurs={"H": "..9"}).asymptotics("matches:^U*$")
    assert exactly(found.variance) == exactly(found.mean) == {-9: math.factorial(9)}
    found = Walks("U=1,H=0", family="meander", occurs={"H": "..9"}).asymptotics("matches:H.*$")
    assert exactly(found.variance) == {-9: math.factorial(9)}


def test_a_statistic_that_is_constant_has_no_variance():
    ends = Walks("-1,3", family="strict", start=3, end=1).asymptotics("end", order=2)
    assert (exactly(ends.mean, 2), len(ends.variance)) == ({0: 1}, 0)
    for walks in (Walks("dyck", max_height=3), Walks("dyck")):
        found = walks.asymptotics("matches:U", order=2)
        assert (exactly(found.mean), len(found.variance)) == ({1: Rational(1, 2)}, 0)


def test_a_wrong_later_term_is_never_returned(monkeypatch):
    right = terms.transfer
    monkeypatch.setattr(terms, "transfer", lambda *given: right(*given[:3], given[3] + 1))
    with pytest.raises(CheckError):
        Walks("motzkin", avoid="UD").asymptotics(order=3)


def test_a_zero_that_only_balls_show_is_not_called_proved(monkeypatch):
    monkeypatch.setattr(fields, "NumberField", lambda *_: NumberField(0))
    found = Walks("dyck").asymptotics("peaks", order=3, by_period=True)
    assert [(term.exponent, term.constant) for term in found.mean] == [(1, 0.5), (0, 0.5)]
    assert not found.proved


@pytest.mark.parametrize(
    ("walks", "statistic", "order", "error", "reason"),
    [
        (Walks("dyck"), "count", 0, InputError, "order"),
        (Walks("dyck"), "count", 101, LimitError, "order"),
        (Walks("-101,100"), "count", 2, LimitError, "span"),
        (Walks("dyck"), "height", 2, UnsupportedError, "max_height"),
        (Walks("dyck", mark={"UD": -1}), "count", 2, UnsupportedError, "negative"),
        (Walks("dyck", mark={"UD": "y"}), "count", 2, UnsupportedError, "symbolic"),
    ],
    ids=str,
)
def test_refusals(walks, statistic, order, error, reason):
    with pytest.raises(error, match=reason):
        walks.asymptotics(statistic, order=order)


def test_a_batch_saves_series_and_sums_that_verify_and_show(gdw, tmp_path):
    config, out = tmp_path / "config.toml", tmp_path / "out"
    config.write_text(
        'steps = "dyck"\nfamilies = "meander"\nstatistics = "end"\nsections = ["asymptotics", "value"]\n'
        'order = 2\ndigits = 8\nt = "1/4"\nformat = "json"\n'
    )
    assert not batch(config, out=out).failed
    (path,), walks = out.glob("*/*.json"), Walks("dyck", family="meander")
    record, expected = load(path), walks.asymptotics("end", order=2, digits=8)
    assert (record.asymptotics, record.value) == (expected, walks.value("1/4", "end", digits=8))
    assert record.asymptotics.variance[0].constant.exact() == 2 - pi / 2  # of Rayleigh's law
    assert [verdict.ok for verdict in verify(path)] == [True]

    assert gdw("report", out, "--out", tmp_path / "atlas").status == 0
    pages = "".join(page.read_text() for page in (tmp_path / "atlas").rglob("*.html"))
    assert record.value.text in pages and expected.variance[0].constant.text in pages

    saved = path.read_text()
    for number in (record.value, expected.expansion[1].constant, expected.variance[0].constant):
        path.write_text(saved.replace(number.text, number.text[:-1] + str(9 - int(number.text[-1]))))
        assert [verdict.ok for verdict in verify(path)] == [False]


def test_a_root_is_found_in_the_subfield_that_has_it():
    field = NumberField(8)
    two, three, _ = (field.square_root(field.number(n)) for n in (2, 3, 5))
    assert not field.square_root(field.number(6)) - two * three
    assert not field.square_root(two * 2 + 3) - two - 1
    assert (field.degree, field.minimal_polynomial(1 / (two + 1)).coeffs()) == (8, [-1, 2, 1])
