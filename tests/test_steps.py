from fractions import Fraction

import numpy
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from gdw_sage import GdwError, InputError, LimitError, Walks
from gdw_sage.model.steps import StepSet

SPELLINGS = {
    (-2, -1, 1, 2): [
        "-2,-1,1,2",
        "{2, +1, -1, -2}",
        "[-2,-1,1,2]",
        "-2 -1 1 2",
        "\u22122,\u22121,1,2",
        "\u20132, \u20131, 1, 2",
        "±1,±2",
        "{± 1, ± 2}",
        r"$\{\pm 1, \pm 2\}$",
        "±1..2",
        "-2..-1,1..2",
        "{-2,-1,1,2,}",
        "{[1,2],[1,1],[1,-1],[1,-2]}",
        "[1 2] [1 1] [1 -1] [1 -2]",
        [[1, 2], (1, 1), [1, -1], [1, -2]],
        {2, 1, -1, -2},
        numpy.array([-2, -1, 1, 2]),
        [sympy.Integer(s) for s in (-2, -1, 1, 2)],
    ],
    (-2, -1, 0, 1, 2): [
        "-2..2",
        "<-2..2>",
        "{-2,...,2}",
        "{-2, \u2026, 2}",
        "-2 ... 2",
        "-2,-1,...,2",
        range(-2, 3),
    ],
    (-3, -2, -1, 2): ["-3..-1,2"],
    (-1, 2): ["{[1,2],[1,-1]}", "[[1, 2], [1, -1]]", "(2, -1)", "-1,0:0,2"],
    (1, 2): ["[2,1]"],
}


@pytest.mark.parametrize(
    ("steps", "text"), [(s, text) for s, texts in SPELLINGS.items() for text in texts], ids=str
)
def test_spellings(steps, text):
    assert StepSet.parse(text) == StepSet(steps, (1,) * len(steps))


@pytest.mark.parametrize(
    ("steps", "weights"),
    [
        ("-1,0:3,1", (1, 3, 1)),
        ("-1:1/3,1:2/3", (Fraction(1, 3), Fraction(2, 3))),
        ("-1: 0.1, 1: .9", (Fraction(1, 10), Fraction(9, 10))),
        ("-1:1e-3 1:-2", (Fraction(1, 1000), -2)),
        ("1:2 -1", (1, 2)),
        ("'-1: 40 %, 1: 60%'", (Fraction(2, 5), Fraction(3, 5))),
        ({-1: 0.1, 1: 1e-7}, (Fraction(1, 10), Fraction(1, 10**7))),
        ({-1: sympy.Rational(1, 3), 1: numpy.float64(0.5)}, (Fraction(1, 3), Fraction(1, 2))),
    ],
    ids=str,
)
def test_weights_are_read_exactly(steps, weights):
    assert StepSet.parse(steps).weights == weights


def test_sage_values(sage):
    a, b = sage.PolynomialRing(sage.QQ, "a,b").gens()
    steps = {sage.ZZ(-1): sage.QQ(1) / 3, sage.ZZ(0): (1 - a) ** 2 / 2, sage.ZZ(1): a * b}
    assert StepSet.parse(steps) == StepSet.parse("-1:1/3, 0: 1/2 - a + a^2/2, 1:a*b")
    assert Walks([sage.ZZ(-1), sage.ZZ(1)], max_height=sage.ZZ(1)).terms(sage.ZZ(5)) == [1, 0, 1, 0, 1]
    with pytest.raises(InputError, match="rational coefficients"):
        Walks({-1: sage.GF(7)(3), 1: 1})


@pytest.mark.parametrize(
    ("steps", "message"),
    [
        ("1,1,-1", "step 1 appears twice.*1:2"),
        ([1, -1, 1], "step 1 appears twice"),
        ("-1,1.5", "'1.5' is not an integer"),
        ([-1, 1.0], "1.0"),
        ([True, -1], "True"),
        ("-1,1\u00b2", "not an integer"),
        ("", "empty"),
        ("{}", "empty"),
        ("1:0", "every weight is zero"),
        ("{[2,1,0],[1,-1]}", r"\[2,1,0\]"),
        ("2..-2", "write -2..2"),
        ("{-4,-2,...,4}", "ambiguous"),
        ("{-1,1", "does not close"),
        ("-1,,1", "missing"),
        ("-1:1/0,1", "division by zero"),
        ("-1:1/a,1", "divides by a symbol"),
        *((text, "cannot read the character") for text in ("-1:p,1:p'", '"-1:p,1:p\u2019"')),
        ("-1:,1", "weight for step -1"),
        ("-1:__import__('os'),1", "weight for step -1"),
        ({-1: float("nan"), 1: 1}, "finite"),
        ({-1: sympy.pi, 1: 1}, "rational coefficients"),
        *((f"-1:{name},1", "clashes") for name in ("t", "X", "n", "f00")),
        (None, "steps must be"),
        (3, "steps must be"),
    ],
    ids=str,
)
def test_bad_steps(steps, message):
    with pytest.raises(InputError, match=message):
        Walks(steps)


@pytest.mark.parametrize(
    "steps",
    [
        "-999999999..999999999",
        "-90000..90000",
        range(-(10**4), 10**18),
        "9" * 5000,
        [10**5000],
        "1:1e999999999",
        "1:a^99",
    ],
    ids=range(7),
)
def test_limits(steps):
    with pytest.raises(LimitError, match="limit"):
        Walks(steps)


@given(st.text() | st.text("-+±0123 ,.:/[]{}()<>ab^*e\u2212", max_size=14))
def test_any_text_gives_a_set_or_our_error(text):
    try:
        steps = StepSet.parse(text)
    except GdwError as error:
        assert len(str(error).splitlines()) == 1
    else:
        assert StepSet.parse(repr(steps)) == steps
