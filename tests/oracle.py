"""Expected values that owe nothing to the package: enumeration, a plain count, and the OEIS."""

import json
import math
from collections import Counter
from fractions import Fraction
from pathlib import Path

from flint import fmpq, fmpq_poly

ROOT = Path(__file__).parent.parent
OEIS = json.loads((ROOT / "tests/data/oeis.json").read_text())["sequences"]


def oeis_options(entry):
    steps = entry["steps"]
    steps = {int(s): w for s, w in steps.items()} if isinstance(steps, dict) else steps
    return steps, {key: entry[key] for key in ("family", "end", "max_height") if key in entry}


def as_weights(steps):
    return steps if isinstance(steps, dict) else dict.fromkeys(steps, 1)


def enumerate_walks(steps, length, family="excursion", start=0, end=None, max_height=None):
    """Yield each walk with its weight and area, straight from the definitions."""
    weights = as_weights(steps)
    end = None if family == "meander" else end or 0

    def extend(walk, heights):
        if (family != "bridge" and heights[-1] < 0) or (max_height is not None and heights[-1] > max_height):
            return
        if len(walk) < length:
            for step in weights:
                yield from extend((*walk, step), (*heights, heights[-1] + step))
        elif end in (None, heights[-1]) and (family != "strict" or (0 not in heights[1:-1] and any(heights))):
            yield walk, math.prod(weights[s] for s in walk), sum(map(abs, heights[1:]))

    return extend((), (start,))


def brute_force(steps, count, power=0, **options):
    return [sum(w * area**power for _, w, area in enumerate_walks(steps, n, **options)) for n in range(count)]


def counted(steps, count, power=0, family="excursion", start=0, end=None, max_height=None):
    """The same sums by a dictionary of heights: slow, but it reaches a few hundred terms."""
    weights, found = as_weights(steps), []
    end = None if family == "meander" else end or 0
    state = {start: [1] + [0] * power}
    for n in range(count):
        total = sum(sums[power] for height, sums in state.items() if end in (None, height))
        found.append(0 if family == "strict" and n < 2 and start == end == 0 else total)
        following = {}
        for height, sums in state.items():
            if family == "strict" and n and height == 0:
                continue
            for step, weight in weights.items():
                h = height + step
                if (h < 0 and family != "bridge") or (max_height is not None and h > max_height):
                    continue
                row = following.setdefault(h, [0] * (power + 1))
                for k in range(power + 1):
                    row[k] += weight * sum(math.comb(k, j) * h**j * sums[k - j] for j in range(k + 1))
        state = following
    return found


def series(terms):
    return fmpq_poly([fmpq(Fraction(a).numerator, Fraction(a).denominator) for a in terms])


def satisfies(equation, terms):
    """Whether the series with these terms is a root of a Sage polynomial in t and X, that far."""
    columns = {}
    for (i, j), c in equation.dict().items():
        columns.setdefault(j, Counter())[i] = int(c)
    total, x = fmpq_poly([]), series(terms)
    for j in range(max(columns), -1, -1):
        total = total.mul_low(x, len(terms)) + fmpq_poly(
            [columns.get(j, Counter())[i] for i in range(len(terms))]
        )
    return total.is_zero()


def depth(equation, terms):
    """How many terms it takes for every coefficient of the equation to matter."""
    valuation = next((n for n, a in enumerate(terms) if a), 0)
    return max(i + valuation * j for i, j in equation.dict()) + 10


def random_problem(source, reach=2):
    """Draw steps, weights and every option."""
    unit = source.choice([1, 1, 1, 2, 3])
    steps = source.sample(range(-reach, reach + 1), source.randint(1, 4))
    if source.random() < 0.8:
        steps = {*steps, -source.randint(1, reach), source.randint(1, reach)}
    choices = source.choice([[1], [1], [1, 2, 3], [1, -1, 2, Fraction(1, 2), Fraction(-2, 3)]])
    weights = {unit * s: source.choice(choices) for s in sorted(steps)}
    if source.random() < 0.2:
        weights |= {-s: w for s, w in weights.items() if s > 0}
    options = {"family": source.choice(["excursion", "excursion", "strict", "strict", "meander", "bridge"])}
    if options["family"] == "bridge":
        return weights, 0, options
    options["start"] = source.choice([0, 0, 1, 2, 3])
    if options["family"] != "meander":
        options["end"] = source.choice([0, 0, 1, 2, 3, options["start"]])
    if source.random() < 0.25:
        options["max_height"] = options["start"] + source.randint(0, 5)
    return weights, source.choice([0, 0, 1, 1, 2]), options


def statistic(power):
    return f"area{power}" if power else "count"
