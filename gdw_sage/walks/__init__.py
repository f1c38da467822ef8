"""The public class: a family of walks, and all that can be asked of it."""

from gdw_sage.walks.counts import Counts
from gdw_sage.walks.formulas import Formulas


class Walks(Counts, Formulas):
    """The walks with a set of steps, by default from the axis to the axis and never below it.

    `steps` is text such as "-2..2", "-1:a,0:b,1:c", "U=(1,1),D=(1,-1),H=(2,0):3" or "motzkin"; an iterable
    of integers or of pairs (length, rise); or a dict from step to weight, or from name to step. With a
    `slope`, the pairs are moves (x, y) under a line of that slope.

    The families are "excursion", "strict" (touching the axis only at an end), "meander" (ending
    anywhere), "bridge" (free to cross the axis) and "free" (crossing it, and ending anywhere).

    A pattern is a regular expression over the names of the steps. `avoid` forbids patterns, `occurs` says
    how often each may match, and `mark` gives each match a weight.

    A statistic is "count", "area", "trapezoids", "peaks", "valleys", "returns", "end", "height" or
    "matches:PATTERN", summed over the walks; "area2" sums the square of the area. The area is the sum of
    the heights at x = 1, 2, ...; Sage's `DyckWord.area` counts whole cells instead.

    `by_period` makes a(n) the value at length period * n + residue. `max_degree` and `max_size` raise the
    limits on the predicted answer, and `timeout` is in seconds.

    >>> W = Walks([-1, 1])
    >>> W.terms(9)
    [1, 0, 1, 0, 2, 0, 5, 0, 14]
    >>> W.equation()
    t^2*X^2 - X + 1
    >>> Walks("dyck", avoid="@0UD").terms(7, by_period=True)
    [1, 0, 1, 2, 6, 18, 57]
    """
