"""The subsets of a set of steps that the paper tabulates: those with both signs and gcd 1."""

import itertools
import math
from collections.abc import Iterator

from gdw_sage.errors import InputError, LimitError
from gdw_sage.model import limits
from gdw_sage.model.steps import StepSet

_COUNTED_STEPS = 64  # the subsets of more steps than this are not even counted


def subset_count(steps: StepSet) -> int:
    """Return the number of subsets with both signs and gcd 1.

    >>> subset_count(StepSet.parse("-3..3")), subset_count(StepSet.parse("-4..4"))
    (94, 430)
    """
    if len(steps) > _COUNTED_STEPS:
        raise LimitError(
            f"subsets_of has about 2^{len(steps)} subsets, over the limit of {limits.JOBS:,} jobs"
        )
    counts = {(0, False, False): 1}  # by gcd, and by whether there is a step down and a step up
    for step in steps:
        for (divisor, down, up), count in list(counts.items()):
            key = (math.gcd(divisor, step), down or step < 0, up or step > 0)
            counts[key] = counts.get(key, 0) + count
    if (1, True, True) not in counts:
        raise InputError(f"subsets_of {steps} has no subset with both signs and gcd 1")
    return counts[1, True, True]


def subsets(steps: StepSet) -> Iterator[StepSet]:
    """Yield those subsets, smaller ones first. A named step that is left out may still be in a pattern."""
    for size in range(2, len(steps) + 1):
        for chosen in itertools.combinations(steps.each, size):
            others = [step._replace(weight=0) for step in steps.each if step.name and step not in chosen]
            subset = StepSet.of([*chosen, *others, *steps.idle], steps.slope)
            if subset.two_sided and subset.unit == 1:
                yield subset
