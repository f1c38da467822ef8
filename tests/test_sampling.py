import random
from collections import Counter
from fractions import Fraction
from itertools import accumulate

import path_oracle
import pytest
from oracle import enumerate_walks, random_problem

from gdw_sage import InputError, LimitError, UnsupportedError, Walks
from gdw_sage.counting.sampling import sample


@pytest.mark.parametrize("precision", [60, 5])  # at 5 bits most attempts give up, and the law must not change
@pytest.mark.parametrize(
    ("steps", "length", "options"),
    [
        ([-2, -1, 0, 1, 2], 4, {}),
        ([-3, 2], 10, {}),
        ([-2, -1, 1, 2], 5, {"family": "strict"}),
        ([-2, 1], 7, {"family": "meander"}),
        ([-1, 2], 5, {"family": "meander", "max_height": 6}),
        ([-2, 1], 6, {"family": "bridge"}),
        ({-2: Fraction(1, 2), 0: 3, 2: 2}, 4, {"start": 3, "end": 1}),
    ],
    ids=str,
)
def test_the_law_is_that_of_full_enumeration(steps, length, options, precision):
    weights = {walk: weight for walk, weight, _ in enumerate_walks(steps, length, **options)}
    problem, draws = Walks(steps, **options).problem, 1500
    seen = Counter(tuple(sample(problem, length, seed, precision)) for seed in range(draws))
    assert set(seen) <= set(weights)
    expected = {walk: draws * weight / sum(weights.values()) for walk, weight in weights.items()}
    chi_squared = sum((seen[walk] - mean) ** 2 / mean for walk, mean in expected.items())
    assert chi_squared < len(weights) + 4 * (2 * len(weights)) ** 0.5


@pytest.mark.parametrize("seed", range(100))
def test_a_walk_is_drawn_exactly_when_there_is_one(seed):
    steps, _, options = random_problem(random.Random(seed))
    steps, length = {s: abs(w) for s, w in steps.items()}, seed % 7
    if walks := {walk for walk, _, _ in enumerate_walks(steps, length, **options)}:
        assert tuple(Walks(steps, **options).sample(length, seed)) in walks
    else:
        with pytest.raises(InputError, match="no walks"):
            Walks(steps, **options).sample(length, seed)


@pytest.mark.parametrize(
    ("steps", "length", "options"),
    [
        ("-3,2", 10_000, {}),
        ("-1,1", 2_000, {"max_height": 2}),
        ("-1,1", 600, {"start": 590}),
        ("-1:1e-40,0,1", 300, {"family": "strict"}),
    ],
)
def test_long_and_unlikely_walks(steps, length, options):
    walks = Walks(steps, **options)
    walk = walks.sample(length, seed=1)
    heights = list(accumulate(walk, initial=options.get("start", 0)))
    assert (len(walk), min(heights), heights[-1]) == (length, 0, 0)
    assert set(walk) <= set(walks.steps)
    assert max(heights) <= options.get("max_height", 3 * length)


def test_seeds(sage):
    walks = Walks("-2..2")
    assert walks.sample(50, seed=7) == walks.sample(sage.ZZ(50), seed=sage.ZZ(7)) != walks.sample(50, seed=8)
    assert walks.sample(50) != walks.sample(50)


def test_refusals():
    for steps in ("-1:a,1", "-1:-1,1"):
        with pytest.raises(UnsupportedError, match="sampling"):
            Walks(steps).sample(4)
    with pytest.raises(LimitError):
        Walks([-1, 1]).sample(10**9)


def test_a_long_walk_with_vertical_steps():
    walk = Walks("U=(1,1),D=(0,-1):1/2").sample(300, seed=1)
    heights = list(accumulate(1 if step == "U" else -1 for step in walk))
    assert (len(walk), min(heights), heights[-1]) == (600, 0, 0)


@pytest.mark.parametrize("fall", ["2", "1/3"])
@pytest.mark.parametrize("family", ["excursion", "meander"])
def test_the_law_with_vertical_steps(fall, family):
    walk = {"steps": f"U=(1,1):1/2,H=(2,0),D=(0,-1):{fall}", "family": family}
    weights, draws = path_oracle.walks(walk, 3, 6), 4000
    seen = Counter(map("".join, Walks(**walk).samples(3, draws, seed=1)))
    assert set(seen) <= set(weights)
    expected = {word: draws * weight / sum(weights.values()) for word, weight in weights.items()}
    chi_squared = sum((seen[word] - mean) ** 2 / mean for word, mean in expected.items())
    assert chi_squared < len(weights) + 4 * (2 * len(weights)) ** 0.5
