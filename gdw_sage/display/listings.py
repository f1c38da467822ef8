"""Triangles and random walks, one on each line."""

from collections.abc import Callable, Iterator, Sequence

from gdw_sage.counting.laws import Law
from gdw_sage.counting.sampling import Label
from gdw_sage.display.prose import Math
from gdw_sage.model.numbers import Number, content, exact
from gdw_sage.model.weights import Weight


def _filled(rows: Sequence[Law]) -> Iterator[Law]:
    """Yield each row from its least value to its greatest, in the one stride that reaches every entry."""
    gaps = [value - least for row in rows if row for least in [min(row)] for value in row]
    stride = exact(content([0, *gaps]) or 1)
    for row in rows:
        least = min(row, default=0)
        count = (max(row) - least) // stride + 1 if row else 0
        values = (exact(least + i * stride) for i in range(count))
        yield {value: row.get(value, 0) for value in values}


def flattened(rows: Sequence[Law]) -> list[Weight]:
    """Return a triangle read by rows, as the OEIS does.

    >>> flattened([{0: 1}, {}, {2: 5, 6: 7}, {1: 3, 3: 4}])
    [1, 5, 0, 7, 3, 4]
    """
    return [weight for row in _filled(rows) for weight in row.values()]


def _span(values: Sequence[Number]) -> Math:
    if len(values) <= 3:
        return Math.joined(map(Math.value, values))
    return Math.joined(
        [Math.value(values[0]), Math.value(values[1]), Math("...", r"\dots"), Math.value(values[-1])]
    )


def triangle_lines(rows: Sequence[Law], show: Callable[[Weight], Math] = Math.value) -> Iterator[Math]:
    """Yield each row, after its n and the values k that its entries belong to.

    >>> print(*(line.text for line in triangle_lines([{0: 1}, {}, {1: 1, 2: 6, 3: 6, 4: 1}])), sep="\\n")
    n = 0; k = 0: 1
    n = 1: none
    n = 2; k = 1, 2, ..., 4: 1, 6, 6, 1
    """
    for n, row in enumerate(_filled(rows)):
        if not row:
            yield Math(f"n = {n}: none", rf"n = {n}\colon\quad \textrm{{none}}")
            continue
        values, weights = _span(list(row)), Math.joined(map(show, row.values()))
        yield Math(
            f"n = {n}; k = {values.text}: {weights.text}",
            rf"n = {n};\ k = {values.latex}\colon\quad {weights.latex}",
        )


def walk_line(walk: Sequence[Label]) -> Math:
    """Return the steps of a walk: integers, names or pairs."""
    return Math.joined(Math.same(str(label).replace(" ", "")) for label in walk)
