"""Each recipe answers its question: the page's commands against formulas and plain enumeration."""

import functools
import math
import re
from collections import Counter
from fractions import Fraction
from itertools import accumulate, groupby, product

import pytest
import sympy
from manual import examples
from oracle import ROOT
from path_oracle import PATHS

from gdw_sage import Walks

RECIPES = ROOT / "docs/recipes.md"


def heights(word):
    return list(accumulate((1 if step == "U" else -1 for step in word), initial=0))


@functools.cache
def dyck_paths(n):
    if n == 0:
        return [""]
    return [f"U{a}D{b}" for k in range(n) for a in dyck_paths(k) for b in dyck_paths(n - 1 - k)]


def dyck_counts(wanted):
    return ", ".join(str(sum(map(wanted, dyck_paths(n)))) for n in range(9))


def has_no_hill(word):
    return all(word[i : i + 2] != "UD" for i, height in enumerate(heights(word)) if height == 0)


def has_even_rises(word):
    return all(len(list(run)) % 2 == 0 for step, run in groupby(word) if step == "U")


def under_the_line(n):
    @functools.cache
    def paths(x, y):
        if min(x, y) < 0 or 3 * y > 2 * x:
            return 0
        return 1 if x == y == 0 else paths(x - 1, y) + paths(x, y - 1)

    return paths(3 * n, 2 * n)


def lukasiewicz_counts(level):
    def paths(left, height):
        steps = (step for step in range(-1, left - height) if height + step >= 0 and (step or level))
        return sum(paths(left - 1, height + step) for step in steps) if left else height == 0

    return ", ".join(str(int(paths(n, 0))) for n in range(9))


def total_is_met(total):
    return sum(total_is_met(total - face) for face in range(1, 7)) / Fraction(6) if total > 0 else total == 0


def five_heads():
    without = [1, 2, 4, 8, 16]
    while len(without) <= 100:
        without.append(sum(without[-5:]))
    return f"{1 - without[100] / 2**100:.6f}"


def narayana_rows():
    rows = (Counter(word.count("UD") for word in dyck_paths(n)) for n in range(5))
    return [": " + ", ".join(str(row[k]) for k in sorted(row)) + "\n" for row in rows]


def schroeder_lines():
    def number(n):
        return sum(math.comb(n + k, 2 * k) * math.comb(2 * k, k) // (k + 1) for k in range(n + 1))

    return [f"\n{n} {number(n)}\n" for n in (1, 2, 3, 1000)]


def conjecture():
    """It fits the published terms from n = 3 on, the first index at which it makes sense."""
    (a,) = ([int(x) for x in entry["terms"].values()] for entry in PATHS if entry["id"] == "A257290")
    for n in range(3, len(a)):
        left = (n + 2) * a[n] + 5 * (n - 1) * a[n - 2] + 6 * (2 * n - 5) * a[n - 3]
        assert left == 3 * (2 * n + 1) * a[n - 1]
    return ["\nholds for all n >= 3.\n"]


def exactly(value):
    return [f"= {value}.\n"]


def line(text):
    return [f"\n{text}\n"]


ODDS = Fraction(3, 2)  # of losing a bet, in the second recipe; the formulas of ruin are in Feller, XIV.2-3
ANSWERS = {
    "ever be ruined": lambda: exactly(Fraction(4, 6) ** 3),
    "stop at 10": lambda: exactly((ODDS**10 - ODDS**3) / (ODDS**10 - 1)),
    "fair game last": lambda: exactly(3 * (10 - 3)),
    "never puts me behind": lambda: [*line(sympy.sqrt(2 / sympy.pi)), "n^(-1/2)"],  # Stirling, of C(n, n/2)
    "7 votes": lambda: line(math.comb(10, 3) * (7 - 3) // 10),  # Bertrand
    "three dice": lambda: line(sum(sum(dice) == 10 for dice in product(range(1, 7), repeat=3))),
    "running total": lambda: exactly(total_is_met(10)),
    "five heads": lambda: line(five_heads()),
    "under the line": lambda: line(", ".join(str(under_the_line(n)) for n in range(6))),
    "no hills": lambda: line(dyck_counts(has_no_hill)),
    "`k` peaks": narayana_rows,
    "three peaks": lambda: line(dyck_counts(lambda word: word.count("UD") == 3)),
    "run of rises": lambda: line(dyck_counts(has_even_rises)),
    "height exactly 3": lambda: line(dyck_counts(lambda word: max(heights(word)) == 3)),
    "Łukasiewicz": lambda: line(lukasiewicz_counts(level=True)),
    "no level step": lambda: line(lukasiewicz_counts(level=False)),
    "b-file": schroeder_lines,
    "conjecture": conjecture,
}


def recipes():
    questions = re.findall(r"(.+)\n```console", RECIPES.read_text())
    for question, (words, _) in zip(questions, examples(RECIPES), strict=True):
        (key,) = (key for key in ANSWERS if key in question)
        yield pytest.param(words, ANSWERS[key], id=key)


@pytest.mark.parametrize(("words", "answer"), list(recipes()))
def test_a_recipe_answers_its_question(gdw, words, answer):
    run = gdw(*words)
    assert run.status == 0, run.err
    assert [piece for piece in answer() if piece not in "\n" + run.out] == []


def table_of_models():
    section = (ROOT / "docs/patterns.md").read_text().partition("## Other models")[2].partition("\n## ")[0]
    for row in re.findall(r"^\| (.+?): .*? \| `(.+?)` \|(.*)\|$", section, re.MULTILINE):
        yield row[0], Walks(row[1], avoid=re.findall("`(.+?)`", row[2].replace(r"\|", "|")))


def test_the_models_that_patterns_spell():
    """The terms are those of the OEIS (CC BY-SA 4.0): A001405, A002212, A000108, A005043 and A369432."""
    assert {name: walks.terms(8, by_period=True) for name, walks in table_of_models()} == {
        "dispersed Dyck": [1, 1, 2, 3, 6, 10, 20, 35],
        "skew Dyck": [1, 1, 3, 10, 36, 137, 543, 2219],
        "Łukasiewicz": [1, 1, 2, 5, 14, 42, 132, 429],
        "Deutsch": [1, 0, 1, 1, 3, 6, 15, 36],
        "with catastrophes": [1, 1, 3, 6, 16, 37, 95, 230],
    }
