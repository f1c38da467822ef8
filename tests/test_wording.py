"""A theorem says which walks it counts, and a user's text stays text."""

import pytest

from gdw_sage.display import titles
from gdw_sage.display.prose import Typed, as_latex, as_markdown, line_text
from gdw_sage.display.theorem import definition
from gdw_sage.model.problem import FAMILIES, Problem
from gdw_sage.model.record import Record
from gdw_sage.model.statistics import KINDS


def record(steps="motzkin", statistic="count", by_period=False, **options):
    problem = Problem.read(steps, **options)
    return Record(problem, problem.statistic(statistic), by_period=by_period)


CASES = [
    (record("schroeder"), "walks of length n with steps from {D=(1,-1),H=(2,0),U=(1,1)}"),
    (record("schroeder", end=1, by_period=True), "walks of length 2*n + 1 with"),
    (record("-2,1", by_period=True), "walks of 3*n steps"),
    (record("(1,1),(0,-1)"), "one of length 0 is vertical"),
    (record("E=(1,0),N=(0,1)", slope="2/3"), "adds 2*x - 3*y to the height"),
    (record("E=(1,0),N=(0,1)", slope=3), "0 on the line y = 3*x and positive below it"),
    (record(family="free"), "end anywhere and may cross the axis"),
    (record(family="bridge", start=-1, end=2), "start at height -1, end at height 2"),
    (record(family="free", min_height=-2, max_height=5), "never go below height -2 or above height 5"),
    (record(avoid=["UD", "HH"]), 'no match of "HH" and no match of "UD".'),
    (record(occurs={"UD": 1}), 'exactly 1 match of "UD"'),
    (record(occurs={"UD": "2.."}), "at least 2 matches"),
    (record(occurs={"UD": "..2"}), "at most 2 matches"),
    (record(occurs={"UD": "1..2"}), "from 1 to 2 matches"),
    (record(occurs={"UD": "odd"}), "an odd number of matches"),
    (record(mark={"UD": "y"}), 'Each match of "UD" multiplies the weight of a walk by y.'),
    (record(mark={"UD": 2}), "the total weight of the walks"),
    (record("-2,0,1", avoid="@odd H"), 'In it, H is the level step, and "@" says that the height'),
    (record("U=1,D=-1,H=0:0", avoid="UH"), "H is a step that does not occur"),
    (record(statistic="matches2:UDU"), "the sum of S^2 over"),
    (record(statistic="matches2:UDU"), 'S is the number of matches of "UDU"'),
    (record(statistic="area", family="bridge"), "the sum of the absolute heights"),
    (record("schroeder", statistic="area"), "after each unit of length"),
    (record("(1,1),(0,-1)", statistic="area"), "adds l*h + r*(l + 1)/2"),
]


@pytest.mark.parametrize(("question", "words"), CASES)
def test_the_definition(question, words):
    assert words in line_text(definition(question))


def test_different_questions_read_differently():
    statistics = ["count", "matches:UD", "matches:DU", "matches2:UD"]
    statistics += [kind + power for kind in KINDS if kind not in ("count", "matches") for power in ("", "2")]
    questions = [record(statistic=statistic) for statistic in statistics]
    questions += [record(family=family, max_height=cap) for family in FAMILIES for cap in (3, 4)]
    questions += [question for question, _ in CASES]
    for wording in (definition, titles.heading):
        texts = [wording(question) for question in set(questions)]
        assert len(set(map(line_text, texts))) == len({as_latex([text]) for text in texts}) == len(texts)


def test_typed_text_is_never_markup():
    typed = Typed.of(r"\input{a_b}%$ λ")
    assert typed.latex.replace(r"\allowbreak ", "") == (
        r"{\backslash}\texttt{input}\{\texttt{a}\_\texttt{b}\}\%\$\ {\backslash}\texttt{u03bb}"
    )
    assert as_markdown([["no ", Typed.of("U*D*$"), " *here*"]]) == r"no `U*D*$` \*here\*"
