"""The exponential of a power series, when its coefficients are integers.

If E = exp(sum over k >= 1 of s_k t^k / k), then t E' = E * (sum of s_k t^k). That is Newton's identity

    n e_n = sum over i < n of e_i s_(n-i).
"""

from collections.abc import Iterator, Sequence

from flint import fmpz, fmpz_poly

from gdw_sage.runtime.progress import track

_BLOCK = 16  # this many neighbours are multiplied one by one, and longer stretches as polynomials


def exponential(sums: Sequence[fmpz]) -> list[fmpz]:
    """Return e_0, ..., e_n from s_1, ..., s_n. FLINT raises if one of them is not an integer.

    >>> exponential([fmpz(1), fmpz(3), fmpz(10), fmpz(35)])
    [1, 1, 2, 5, 14]
    """
    found, totals = [fmpz(1)], [fmpz(0)] * (len(sums) + 1)
    for low, middle, high in track(list(_halves(0, len(sums) + 1)), "exponential"):
        if middle == high:
            for n in range(max(low, 1), high):
                found.append((totals[n] + sum(found[i] * sums[n - i - 1] for i in range(low, n))) / n)
        else:
            reach = high - low - 1
            product = fmpz_poly(found[low:middle]).mul_low(fmpz_poly(list(sums[:reach])), reach)
            for n in range(middle, high):
                totals[n] += product[n - low - 1]
    return found


def _halves(low: int, high: int) -> Iterator[tuple[int, int, int]]:
    """Yield in order the stretches whose first half is added to their second. A block has no second."""
    if high - low <= _BLOCK:
        yield low, high, high
        return
    middle = (low + high) // 2
    yield from _halves(low, middle)
    yield low, middle, high
    yield from _halves(middle, high)
