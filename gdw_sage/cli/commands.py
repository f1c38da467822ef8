"""The commands that ask one thing about one family of walks."""

from typing import Any

import click

from gdw_sage import questions
from gdw_sage.algebra.equations import Options
from gdw_sage.analysis import terms as quickest
from gdw_sage.archive import encoding
from gdw_sage.cli import options as shared
from gdw_sage.cli.options import RECORD_FORMATS, question
from gdw_sage.counting import areas, sampling
from gdw_sage.display import answers, plots
from gdw_sage.display.prose import Display, as_latex
from gdw_sage.display.theorem import Theorem
from gdw_sage.errors import UnsupportedError
from gdw_sage.model import limits
from gdw_sage.model.numbers import bounded
from gdw_sage.model.problem import METHODS, Problem
from gdw_sage.model.record import Record
from gdw_sage.model.statistics import AREA, COUNT
from gdw_sage.walks import Walks

_DEFAULT_TERMS = 30
_OPERATOR_FORMATS = (*RECORD_FORMATS, "ore")


def _shown(record: Record, form: str, decimal: int | None = None) -> str:
    if decimal is not None:
        return answers.in_decimals(record, decimal, form)
    if form == "ore":
        (relation,) = record.sections().values()
        return relation.operator()
    if form in ("json", "toml"):
        return encoding.dumps(encoding.table(record), form)
    return answers.latex(record) if form == "latex" else answers.text(record)


def _area_only(problem: Problem, statistic: str, command: str) -> None:
    if problem.statistic(statistic) != AREA:
        raise UnsupportedError(f"{command} is about the area, so the statistic {statistic} is refused")


@question("equation")
@shared.statistic
@click.option("--eliminant", is_flag=True, help="Give the paper's unfactored polynomial.")
@click.option("--method", default="auto", metavar="NAME", help=f"{', '.join(METHODS)}.")
@shared.count
@shared.sizes
def equation(
    problem: Problem, statistic: str, eliminant: bool, count: int | None, options: Options, form: str
) -> str:
    """The algebraic equation of the generating function."""
    sections = ["eliminant" if eliminant else "equation", "terms"]
    return _shown(questions.compute(problem, problem.statistic(statistic), sections, options, count), form)


@question("system")
@click.option("--q", "with_q", is_flag=True, help="Keep the area, marked by q.")
@shared.statistic
def system(problem: Problem, with_q: bool, statistic: str, form: str) -> str:
    """The paper's system of equations.

    With --statistic areaK, its Taylor expansion at q = 1 to order K.
    """
    measure, walks = problem.statistic(statistic), Walks.of(problem)
    if with_q and measure.power:
        raise UnsupportedError(
            f"--q is refused with the statistic {statistic}, which expands the system at q = 1"
        )
    found = walks.expanded_system(measure.power) if measure.power else walks.system(with_q)
    if form in ("json", "toml"):
        section = {"equations": found.lines(), "unknowns": [str(unknown) for unknown in found.unknowns]}
        return _shown(Record(problem, measure, system=section), form)
    return as_latex(map(Display, found.formulas())) if form == "latex" else repr(found)


@question("terms", (*RECORD_FORMATS, "bfile"))
@shared.statistic
@shared.count
@shared.integer("--at", least=0, most=limits.LENGTH, help="Give only the term of this length.")
@click.option("--by-period", is_flag=True, help="In a b-file, index by the length divided by the period.")
@shared.decimal
@shared.sizes
def terms(
    problem: Problem,
    statistic: str,
    count: int | None,
    at: int | None,
    by_period: bool,
    decimal: int | None,
    options: Options,
    form: str,
) -> str:
    """The first 30 terms, any number of them, or one far term."""
    measure = problem.statistic(statistic)
    if at is not None and (count is not None or by_period):
        raise UnsupportedError(f"--at gives one term, so {'--by-period' if by_period else '-n'} is refused")
    if by_period and form != "bfile":
        raise UnsupportedError("--by-period is refused without --format bfile")
    if at is not None:
        value = quickest.term(problem, measure, at, options)
        return (
            answers.b_file([(at, value)])
            if form == "bfile"
            else _shown(Record(problem, measure, at, term=value), form, decimal)
        )
    count = _DEFAULT_TERMS if count is None else count
    first, stride = (problem.residue, problem.period) if by_period else (0, 1)
    lengths = bounded(count * stride, "the number of lengths", 0, limits.TERMS)
    values = quickest.terms(problem, measure, lengths, options)
    if form == "bfile":
        return answers.b_file(list(enumerate(values[first::stride])))
    return _shown(Record(problem, measure, terms=tuple(values)), form, decimal)


@question("recurrence", _OPERATOR_FORMATS)
@shared.statistic
@shared.sizes
def recurrence(problem: Problem, statistic: str, options: Options, form: str) -> str:
    """A proved linear recurrence for the terms."""
    return _shown(questions.compute(problem, problem.statistic(statistic), ["recurrence"], options), form)


@question("differential-equation", _OPERATOR_FORMATS)
@shared.statistic
@shared.sizes
def differential_equation(problem: Problem, statistic: str, options: Options, form: str) -> str:
    """A proved differential equation for the generating function."""
    return _shown(
        questions.compute(problem, problem.statistic(statistic), ["differential_equation"], options), form
    )


@question("asymptotics")
@shared.statistic
@shared.digits
def asymptotics(problem: Problem, statistic: str, digits: int, form: str) -> str:
    """Growth, exponent and constant; the limits for the area."""
    return _shown(
        questions.compute(problem, problem.statistic(statistic), ["asymptotics"], digits=digits), form
    )


@question("theorem")
@shared.statistic
@shared.count
@shared.digits
@shared.sizes
def theorem(
    problem: Problem, statistic: str, count: int | None, digits: int, options: Options, form: str
) -> str:
    """Terms, equation, recurrence and asymptotics, in words."""
    record, reasons = questions.everything(problem, problem.statistic(statistic), options, count, digits)
    if form in ("json", "toml"):
        for reason in reasons:
            click.echo(f"gdw: left out: {reason}", err=True)
        return _shown(record, form)
    stated = Theorem(record, tuple(reasons))
    return stated._latex_() if form == "latex" else repr(stated)


@question("moments")
@shared.length()
@click.option("--statistic", default="area", hidden=True)
@shared.decimal
def moments(problem: Problem, length: int, statistic: str, decimal: int | None, form: str) -> str:
    """Mean, variance, skewness and kurtosis of the area at a length."""
    _area_only(problem, statistic, "moments")
    return _shown(Record(problem, AREA, length, moments=areas.moments(problem, length)), form, decimal)


@question("distribution")
@shared.length()
@click.option("--statistic", default="area", hidden=True)
def distribution(problem: Problem, length: int, statistic: str, form: str) -> str:
    """The sum of q^area over the walks of a length."""
    _area_only(problem, statistic, "distribution")
    return _shown(Record(problem, AREA, length, distribution=areas.distribution(problem, length)), form)


@question("sample")
@shared.length(limits.SAMPLE_LENGTH)
@shared.seed
def sample(problem: Problem, length: int, seed: int | None, form: str) -> str:
    """The steps of an exactly random walk."""
    return _shown(Record(problem, COUNT, length, walk=tuple(sampling.sample(problem, length, seed))), form)


@question("plot", ())
@click.option("--kind", default="walk", metavar="NAME", help=f"{', '.join(plots.KINDS)}.")
@shared.length(limits.SAMPLE_LENGTH, default=100, show_default=True)
@shared.seed
@click.option("--out", "-o", required=True, metavar="FILE", help="A .png, .svg or .pdf file.")
def plot(problem: Problem, kind: str, length: int, seed: int | None, out: str) -> str:
    """Draw a walk, the law of the area, or its mean and variance."""
    Walks.of(problem).plot(kind, length, seed=seed, out=out)
    return f"wrote {out}"


COMMANDS: tuple[Any, ...] = (
    equation,
    system,
    terms,
    recurrence,
    differential_equation,
    asymptotics,
    theorem,
    moments,
    distribution,
    sample,
    plot,
)
