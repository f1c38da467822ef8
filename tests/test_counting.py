import pickle
import random
from collections import Counter
from fractions import Fraction

import pytest
import sympy
from oracle import OEIS, brute_force, counted, enumerate_walks, oeis_options, random_problem, statistic

from gdw_sage import InputError, LimitError, UnsupportedError, Walks


@pytest.mark.parametrize("entry", OEIS, ids=lambda entry: entry["id"])
def test_published_terms(entry):
    steps, options = oeis_options(entry)
    terms = Walks(steps, **options).terms(max(map(int, entry["terms"])) + 1, entry["statistic"])
    assert {n: str(terms[int(n)]) for n in entry["terms"]} == entry["terms"]


def test_known_values():
    assert Walks([-2, 1], family="meander").terms(7) == [1, 1, 1, 2, 3, 4, 8]
    assert Walks([-1, 2], family="meander").terms(7) == [1, 1, 2, 4, 7, 14, 28]
    assert Walks("-1..1", max_height=2).terms(9) == [1, 1, 2, 4, 9, 21, 50, 120, 289]
    assert Walks([-1, 1], end=3).term(7) == 14
    assert Walks([-3, 2]).terms(16, "area")[::5] == [0, 25, 865, 26995]
    assert [Walks([-1, 1]).term(6, name) for name in ("count", "area", "area^2")] == [5, 29, 189]
    assert Walks([-1, 1]).terms(0) == []


@pytest.mark.parametrize("seed", range(150))
def test_random_problems_against_enumeration(seed):
    steps, power, options = random_problem(random.Random(seed), reach=3)
    expected = brute_force(steps, 7, power, **options)
    assert Walks(steps, **options).terms(7, statistic(power)) == expected
    assert counted(steps, 7, power, **options) == expected


@pytest.mark.parametrize("seed", range(40))
def test_distribution_and_moments_against_enumeration(seed):
    steps, _, options = random_problem(random.Random(seed))
    steps = {s: abs(w) for s, w in steps.items()}
    walks, law = Walks(steps, **options), Counter()
    for _, weight, area in enumerate_walks(steps, 6, **options):
        law[area] += Fraction(weight)
    if not law:
        for ask in (walks.distribution, walks.moments):
            with pytest.raises(InputError, match="no walks of length 6"):
                ask(6)
        return
    assert {k: Fraction(str(c)) for k, c in walks.distribution(6).dict().items()} == law
    total = sum(law.values())
    mean = sum(area * w for area, w in law.items()) / total
    m2, m3, m4 = (sum((area - mean) ** k * w for area, w in law.items()) / total for k in (2, 3, 4))
    found = walks.moments(6)
    assert (found.count, found.mean, found.variance) == (total, mean, m2)
    assert found.kurtosis == (m4 / m2**2 if m2 else None)
    assert found.skewness == (sympy.S(m3) / sympy.S(m2) ** sympy.Rational(3, 2) if m2 else None)


def test_a_distribution_with_negative_weights():
    steps, law = {-2: -3, -1: 1, 0: Fraction(-1, 2), 2: 5}, Counter()
    for _, weight, area in enumerate_walks(steps, 7, family="meander"):
        law[area] += weight
    found = Walks(steps, family="meander").distribution(7).dict()
    assert {k: Fraction(str(c)) for k, c in found.items()} == {k: c for k, c in law.items() if c}


def test_moments_compare_with_sage_numbers(sage):
    variance = Walks([-1, 1]).moments(6).variance
    assert variance == Fraction(104, 25)
    assert variance == sage.QQ(104) / 25
    assert sage.QQ(104) / 25 == variance
    assert sage.ZZ(4) < variance < sage.ZZ(5)
    assert variance * sage.ZZ(25) == sage.ZZ(25) * variance == 104
    assert sage.QQ(variance) - variance == 0


def test_long_moments_keep_an_exact_skewness():
    found = Walks([-1, 0, 1]).moments(120)
    assert float(found.skewness) == pytest.approx(float(found.third) / float(found.variance) ** 1.5)


def test_symbolic_terms(sage):
    a, b, c = sage.PolynomialRing(sage.QQ, "a,b,c").gens()
    steps = {-2: a, 0: b, 1: 1 - c}
    assert Walks(steps, family="meander").terms(6, "area") == brute_force(steps, 6, 1, family="meander")


def test_long_numbers_print():
    term = Walks({0: 10}).term(5000)
    assert str(term) == f"{term}" == repr(pickle.loads(pickle.dumps(term))) == "1" + "0" * 5000
    assert str(Walks("0:0.1").term(5000)) == "1/1" + "0" * 5000


def test_refusals():
    with pytest.raises(InputError, match="multiple of 5"):
        Walks([-3, 2]).moments(7)
    with pytest.raises(UnsupportedError, match="negative"):
        Walks("-1:-1,1").moments(4)
    with pytest.raises(InputError, match="at least 0"):
        Walks([-1, 1]).terms(-1)
    with pytest.raises(InputError, match="did you mean area"):
        Walks([-1, 1]).terms(5, "aera")
    for ask in (
        lambda: Walks([-1, 1]).terms(10**9),
        lambda: Walks([-1, 1]).term(10**12),
        lambda: Walks([-11, 10]).term(10**6),
        lambda: Walks([-1, 1]).distribution(10**5),
        lambda: Walks([-11, 10]).moments(21 * 10**4),
        lambda: Walks([-1, 1]).terms(5, "area1000"),
        lambda: Walks("-2:a,-1:b,0:c,1:d,2:e").terms(5000),
    ):
        with pytest.raises(LimitError):
            ask()
