"""The commands that prove something about all lengths."""

import click

from gdw_sage import questions
from gdw_sage.algebra.equations import Options
from gdw_sage.analysis.values import read_point
from gdw_sage.archive import encoding
from gdw_sage.cli import options as shared
from gdw_sage.cli.options import RECORD_FORMATS, question
from gdw_sage.cli.output import note, shown
from gdw_sage.display.prose import Display, as_latex
from gdw_sage.display.theorem import Theorem
from gdw_sage.errors import UnsupportedError
from gdw_sage.model.problem import METHODS, Problem
from gdw_sage.model.record import Record
from gdw_sage.walks import Walks

_OPERATOR_FORMATS = (*RECORD_FORMATS, "ore")


@question("equation")
@shared.statistic
@shared.by_period
@click.option("--eliminant", is_flag=True, help="Give the paper's unfactored polynomial.")
@click.option("--method", default="auto", metavar="NAME", help=f"{', '.join(METHODS)}.")
@shared.count
@shared.sizes
def equation(
    problem: Problem,
    statistic: str,
    by_period: bool,
    eliminant: bool,
    count: int | None,
    options: Options,
    form: str,
) -> str:
    """The algebraic equation of the generating function."""
    measure, sections = problem.statistic(statistic), ["eliminant" if eliminant else "equation", "terms"]
    return shown(questions.compute(problem, measure, sections, options, count, by_period=by_period), form)


@question("system")
@click.option("--q", "with_q", is_flag=True, help="Keep the area, marked by q.")
@click.option("--statistic", default="count", metavar="NAME", help="count (default), area, area2, ...")
def system(problem: Problem, with_q: bool, statistic: str, form: str) -> str:
    """The paper's system of equations.

    With --statistic areaK, its Taylor expansion at q = 1 to order K.
    """
    measure, walks = problem.statistic(statistic), Walks.of(problem)
    if measure.kind not in ("count", "area", "trapezoids"):
        raise UnsupportedError(f"the paper's system knows only the area, so {measure.name} is refused")
    if with_q and measure.power:
        raise UnsupportedError(
            f"--q is refused with the statistic {statistic}, which expands the system at q = 1"
        )
    found = walks.expanded_system(measure.power) if measure.power else walks.system(with_q)
    if form in ("json", "toml"):
        section = {"equations": found.lines(), "unknowns": [str(unknown) for unknown in found.unknowns]}
        return shown(Record(problem, measure, system=section), form)
    return as_latex(map(Display, found.formulas())) if form == "latex" else repr(found)


@question("recurrence", _OPERATOR_FORMATS)
@shared.statistic
@shared.by_period
@shared.sizes
def recurrence(problem: Problem, statistic: str, by_period: bool, options: Options, form: str) -> str:
    """A proved linear recurrence for the terms."""
    measure = problem.statistic(statistic)
    return shown(questions.compute(problem, measure, ["recurrence"], options, by_period=by_period), form)


@question("differential-equation", _OPERATOR_FORMATS)
@shared.statistic
@shared.by_period
@shared.sizes
def differential_equation(
    problem: Problem, statistic: str, by_period: bool, options: Options, form: str
) -> str:
    """A proved differential equation for the generating function."""
    measure, sections = problem.statistic(statistic), ["differential_equation"]
    return shown(questions.compute(problem, measure, sections, options, by_period=by_period), form)


@question("asymptotics")
@shared.statistic
@shared.by_period
@shared.order
@shared.digits
@shared.sizes
def asymptotics(
    problem: Problem,
    statistic: str,
    by_period: bool,
    order: int | None,
    digits: int,
    options: Options,
    form: str,
) -> str:
    """The asymptotic series of the terms, and of a mean and a variance."""
    measure = problem.statistic(statistic)
    record = questions.compute(
        problem, measure, ["asymptotics"], options, digits=digits, order=order, by_period=by_period
    )
    return shown(record, form)


@question("value")
@click.option(
    "--t", "-t", "t", default="1", metavar="NUMBER", help="Where to sum, such as 1/4; by default 1."
)
@shared.statistic
@shared.digits
@shared.sizes
def value(problem: Problem, t: str, statistic: str, digits: int, options: Options, form: str) -> str:
    """The sum of the series at a number; with chances as weights, a probability."""
    measure, point = problem.statistic(statistic), read_point(t)
    return shown(questions.compute(problem, measure, ["value"], options, digits=digits, t=point), form)


@question("theorem", (*RECORD_FORMATS, "oeis"))
@shared.statistic
@shared.by_period
@shared.count
@shared.order
@shared.digits
@shared.sizes
def theorem(
    problem: Problem,
    statistic: str,
    by_period: bool,
    count: int | None,
    order: int | None,
    digits: int,
    options: Options,
    form: str,
) -> str:
    """Terms, equation, recurrence and asymptotics, in words."""
    measure, in_words = problem.statistic(statistic), form in ("text", "latex")
    if form == "oeis":
        problem.require_numbers("the format oeis")
    if order is None and in_words:
        order = questions.theorem_order(measure)
    in_format_1 = encoding.format_of(Record(problem, measure, by_period=by_period)) == 1
    keep_format_1 = in_format_1 and form in ("json", "toml") and order is None
    record, reasons = questions.everything(
        problem, measure, options, count, digits, order, by_period, keep_format_1
    )
    if in_words:
        stated = Theorem(record, tuple(reasons))
        return stated._latex_() if form == "latex" else repr(stated)
    for reason in reasons:
        note(f"left out: {reason}")
    return shown(record, form)


COMMANDS = (equation, system, recurrence, differential_equation, asymptotics, value, theorem)
