"""Each route to many terms, or to a far one, against the tests' own counting and against formulas."""

import math
import random
from fractions import Fraction

import path_oracle
import pytest
from oracle import counted, random_problem

from gdw_sage import Walks
from gdw_sage.algebra.equations import DEFAULTS
from gdw_sage.analysis import factorization, recurrences, shortcuts
from gdw_sage.analysis import terms as routes
from gdw_sage.counting import laws
from gdw_sage.errors import CheckError, LimitError
from gdw_sage.model.problem import Problem
from gdw_sage.model.statistics import COUNT


@pytest.fixture
def by_factorization(monkeypatch):
    """Make counting seem hopeless, and leave no other route."""
    work = routes.work
    monkeypatch.setattr(routes, "work", lambda *asked: work(*asked) if asked[3:] else math.inf)
    monkeypatch.setattr(routes, "recurrences_within", lambda *_: None)
    monkeypatch.setattr(routes, "counted_terms", None)


@pytest.fixture
def by_recurrence(monkeypatch, sage):
    def found(problem, statistics, options, _):
        return [recurrences.recurrence(problem, statistic, options) for statistic in statistics]

    monkeypatch.setattr(routes, "recurrences_within", found)


@pytest.fixture
def no_exact_counting(monkeypatch):
    monkeypatch.setattr(routes, "counted_terms", None)
    monkeypatch.setattr(laws, "moments", None)


@pytest.mark.parametrize("seed", range(150))
def test_the_factorization_on_random_problems(seed, by_factorization):
    source = random.Random(seed)
    while True:
        steps, _, options = random_problem(source, reach=4)
        if options["family"] == "bridge":
            options |= {"start": source.randint(-3, 3), "end": source.randint(-3, 3)}
        problem = Problem.read(steps, **options)
        if factorization.twin(problem):
            break
    expected = counted(steps, 40 if seed % 10 == 0 else 14, **options)
    assert routes.terms(problem, COUNT, len(expected)) == expected
    assert routes.term(problem, COUNT, 12) == expected[12]
    by_period = expected[problem.residue :: problem.period]
    assert routes.terms(problem, COUNT, len(by_period), by_period=True) == by_period


@pytest.mark.parametrize("start", range(4))
def test_the_factorization_of_named_steps_under_a_line(start, by_factorization):
    walk = {"steps": "E=(1,0),N=(1,1):2", "slope": "2/5", "family": "meander", "start": start}
    assert routes.terms(Problem.read(**walk), COUNT, 25) == path_oracle.terms(walk, "count", 25)


@pytest.mark.parametrize(
    ("steps", "family"),
    [([-5, -2, 1, 5], "excursion"), (range(-7, 8), "strict"), ([-3, -2, 1, 4], "meander")],
    ids=str,
)
def test_long_tables_are_not_counted(steps, family, no_exact_counting):
    assert Walks(steps, family=family).terms(900)[:50] == counted(steps, 50, family=family)


def test_a_long_table_against_a_formula(no_exact_counting):
    expected = [math.comb(12 * k, k) // (11 * k + 1) for k in range(150)]  # Fuss-Catalan numbers
    assert Walks([-11, 1]).terms(150, by_period=True) == expected


@pytest.mark.parametrize("length", [0, 7, 59])
def test_a_wrong_table_is_withheld(length, by_factorization, monkeypatch):
    table = factorization.table

    def spoiled(*asked):
        return [a + (n == length) for n, a in enumerate(table(*asked))]

    monkeypatch.setattr(factorization, "table", spoiled)
    with pytest.raises(CheckError, match=f"at length {length}$"):
        Walks("-3:1/2,-2,1,4").terms(60)


@pytest.mark.parametrize("seed", range(10, 50))
def test_recurrences_are_unrolled_for_any_machine(seed, by_recurrence):
    source = random.Random(seed)
    while True:
        walk, statistic = path_oracle.random_question(source, reach=1)
        problem = Problem.read(**walk)
        measure = problem.statistic(statistic)
        if measure.kind != "height" and recurrences.predicted_size(problem, measure) <= 8:
            break
    expected = path_oracle.terms(walk, statistic, 24)
    assert routes.terms(problem, measure, 24) == expected
    assert [routes.term(problem, measure, n) for n in (0, 22, 23)] == [expected[n] for n in (0, 22, 23)]


def catalan(n):
    return math.comb(2 * n, n) // (n + 1)


def narayana(n):
    """Yield k and the number of Dyck paths of semilength n with k peaks."""
    value = 1
    for k in range(1, n + 1):
        yield k, value
        value = value * (n - k) * (n - k + 1) // (k * (k + 1))


def test_far_terms_of_machines_against_formulas(no_exact_counting):
    n = 6_000
    assert Walks("schroeder").term(n, by_period=True) == sum(a << k for k, a in narayana(n))
    assert Walks("dyck", mark={"UD": "1/3"}).term(2 * n) * 3**n == sum(
        a * 3 ** (n - k) for k, a in narayana(n)
    )
    assert Walks("dyck").term(2 * n, "peaks") == math.comb(2 * n - 1, n)
    assert Walks("dyck").term(2 * n, "returns") == catalan(n + 1) - catalan(n)
    assert Walks("U=(1,1),D=(0,-1)").term(n) == catalan(n)
    assert Walks("U=(1,1),D=(0,-1):1/2").term(n) * 2**n == catalan(n)
    assert Walks("-1,1", family="free").term(n, "end2") == n * 2**n
    fine = Walks("dyck", avoid="@0 UD").terms(n, by_period=True)  # no hills
    assert 2 * fine[-1] + fine[-2] == catalan(n - 1)


def test_far_moments_against_formulas(no_exact_counting):
    n = 5_000
    peaks, area = (Walks("dyck").moments(2 * n, statistic) for statistic in ("peaks", "area"))
    assert (peaks.count, peaks.mean, peaks.third) == (catalan(n), Fraction(n + 1, 2), 0)
    assert peaks.variance == Fraction(n * n - 1, 4 * (2 * n - 1))
    assert area.mean == Fraction(4**n - math.comb(2 * n + 1, n), catalan(n))


@pytest.mark.parametrize(
    ("walk", "statistic"),
    [
        ({"steps": "U=2,D=-1:1/2"}, "area"),
        ({"steps": "motzkin", "family": "meander"}, "trapezoids"),
        ({"steps": "motzkin", "avoid": ["HH"]}, "valleys"),
    ],
    ids=str,
)
def test_moments_by_recurrence(walk, statistic, by_recurrence):
    law = path_oracle.rows(walk, statistic, 19)[18]
    total = Fraction(sum(law.values()))
    mean = sum(value * weight for value, weight in law.items()) / total
    m2, m3, m4 = (sum((value - mean) ** k * w for value, w in law.items()) / total for k in (2, 3, 4))
    found = Walks(**walk).moments(18, statistic)
    assert (found.count, found.mean, found.variance) == (total, mean, m2)
    assert (found.third, found.kurtosis) == (m3, m4 / m2**2)


@pytest.mark.parametrize(
    "walk", [{"steps": "motzkin", "avoid": ["UHD"]}, {"steps": "U=(1,2),D=(1,-1)", "start": 9}], ids=str
)
def test_a_trial_that_runs_out_of_time_gives_way_to_counting(walk, monkeypatch, sage):
    allowed = []

    def too_slow(_, timeout, memory):
        allowed.append(timeout)
        raise LimitError("stopped")

    monkeypatch.setattr(shortcuts, "isolated", too_slow)
    monkeypatch.setattr(routes, "_table_work", lambda *_: 30 * shortcuts.SECOND)
    assert Walks(**walk).terms(15) == path_oracle.terms(walk, "count", 15)
    assert allowed == [pytest.approx(10)]


@pytest.mark.parametrize(
    ("steps", "statistic", "seconds"),
    [("-1,1", "count", 0.01), ("-1:a,1", "count", 100), ("-1,1", "height", 100), ("-3,-2,1,3", "count", 2)],
)
def test_no_recurrence_is_sought_where_it_cannot_pay(steps, statistic, seconds, monkeypatch):
    monkeypatch.setattr(recurrences, "recurrence", None)
    monkeypatch.setattr(shortcuts, "isolated", None)
    problem = Problem.read(steps)
    asked = problem, [problem.statistic(statistic)], DEFAULTS, seconds * shortcuts.SECOND
    assert shortcuts.recurrences_within(*asked) is None


@pytest.mark.parametrize("family", ["excursion", "strict", "meander"])
def test_steps_and_their_reflection_each_get_their_own_terms(family, by_recurrence):
    for steps in ({-2: 3, 0: 1, 1: 2}, {2: 3, 0: 1, -1: 2}):
        assert Walks(steps, family=family).terms(30) == counted(steps, 30, family=family)
