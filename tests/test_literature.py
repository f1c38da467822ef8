"""Questions from the literature, posed as a reader would. Terms are from the OEIS (CC BY-SA 4.0).

The walks that stand for each definition are model-labelled.
"""

import math

import pytest

from gdw_sage import Walks

SKEW, RETRACED = "U=1,D=-1,L=-1", "UL|LU"
CATASTROPHES = ["[^CV]V", "[CV]@1..([^V]|$)"]
ENTRIES = {
    "A191388": (Walks("motzkin", avoid=["@1..H", "D@0U"]), "count", [1, 1, 2, 3, 5, 8, 14, 23, 41, 69, 125]),
    "A191393": (Walks("motzkin", avoid=["@1..H", "@0U+D+@0"]), "count", [1, 1, 1, 1, 1, 1, 2, 3, 8, 13, 31]),
    "A128729": (Walks(SKEW, avoid=[RETRACED, "UDL"]), "count", [1, 1, 2, 6, 20, 71, 262, 994, 3852]),
    "A128748": (Walks(SKEW, avoid=RETRACED), "matches:U@2..D", [0, 0, 2, 11, 54, 260, 1247, 5982]),
    "A167635": (Walks("dyck", avoid=["<.>", "U@odd D"]), "count", [1, 0, 1, 0, 2, 0, 5, 1, 14, 7, 43, 36]),
    "A350114": (
        Walks("U=1,D=-1,V=(0,-1)", avoid=["UV", "U@even D"]),
        "count",
        [1, 0, 1, 0, 2, 2, 6, 11, 26, 56, 129],
    ),
    "A369436": (
        Walks("U=1,D=-1,R=0,B=0,C=0,V=(0,-1)", family="meander", avoid=[*CATASTROPHES, "@..1C"]),
        "count",
        [1, 3, 10, 36, 136, 529, 2095, 8393],
    ),
}


@pytest.mark.parametrize("entry", ENTRIES)
def test_published_terms(entry):
    walks, statistic, terms = ENTRIES[entry]
    assert walks.terms(len(terms), statistic, by_period=True) == terms


def test_a_published_constant_that_depends_on_parity():
    """Kotesovec, in A191388: a(n) ~ 2^(n + 5/2) (1 + (-1)^n/49) / (sqrt(pi) n^(3/2))."""
    constants = [float(term.constant) for term in ENTRIES["A191388"][0].asymptotics().expansion]
    assert constants == pytest.approx([2**2.5 * (1 + sign / 49) / math.sqrt(math.pi) for sign in (1, -1)])
