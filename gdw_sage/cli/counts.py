"""The commands that count, measure and draw the walks of given lengths."""

import click

from gdw_sage import questions
from gdw_sage.algebra.equations import Options
from gdw_sage.analysis import terms as quickest
from gdw_sage.cli import options as shared
from gdw_sage.cli.options import RECORD_FORMATS, question
from gdw_sage.cli.output import b_file, shown
from gdw_sage.counting import sampling
from gdw_sage.display import listings, plots
from gdw_sage.errors import UnsupportedError
from gdw_sage.model import limits
from gdw_sage.model.problem import Problem
from gdw_sage.model.record import Record
from gdw_sage.model.statistics import COUNT
from gdw_sage.walks import Walks

_DEFAULT_TERMS = 30
_LIST_FORMATS = (*RECORD_FORMATS, "bfile")


@question("terms", _LIST_FORMATS)
@shared.statistic
@shared.by_period
@shared.count
@shared.integer("--at", least=0, most=limits.LENGTH, help="Give only the term a(N).")
@shared.decimal
@shared.sizes
def terms(
    problem: Problem,
    statistic: str,
    by_period: bool,
    count: int | None,
    at: int | None,
    decimal: int | None,
    options: Options,
    form: str,
) -> str:
    """The first 30 terms, any number of them, or one far term."""
    measure = problem.statistic(statistic)
    if at is None:
        count = _DEFAULT_TERMS if count is None else count
        record = questions.compute(problem, measure, ["terms"], options, count, by_period=by_period)
        return b_file(record.terms or ()) if form == "bfile" else shown(record, form, decimal)
    if count is not None:
        raise UnsupportedError("--at gives one term, so -n is refused")
    length, value = problem.length_at(at, by_period), quickest.term(problem, measure, at, options, by_period)
    if form == "bfile":
        return b_file([value], at)
    return shown(Record(problem, measure, length, term=value), form, decimal)


@question("triangle", _LIST_FORMATS)
@shared.measured
@shared.by_period
@shared.integer(
    *("-n", "--rows", "--terms", "rows"),
    least=0,
    most=limits.TERMS,
    default=questions.ROWS,
    show_default=True,
    help="How many rows.",
)
@shared.decimal
def triangle(
    problem: Problem, statistic: str, by_period: bool, rows: int, decimal: int | None, form: str
) -> str:
    """The walks by their length n and the value k of a statistic."""
    record = questions.compute(
        problem, problem.statistic(statistic), ["triangle"], rows=rows, by_period=by_period
    )
    if form == "bfile":
        return b_file(listings.flattened(record.triangle or ()))
    return shown(record, form, decimal)


@question("moments")
@shared.length()
@shared.measured
@shared.decimal
def moments(problem: Problem, length: int, statistic: str, decimal: int | None, form: str) -> str:
    """Mean, variance, skewness and kurtosis of a statistic at a length."""
    found = Walks.of(problem).moments(length, statistic)
    return shown(Record(problem, problem.statistic(statistic), length, moments=found), form, decimal)


@question("distribution")
@shared.length()
@shared.measured
def distribution(problem: Problem, length: int, statistic: str, form: str) -> str:
    """The sum of q^statistic over the walks of a length."""
    measure = problem.statistic(statistic)
    found = questions.distribution(problem, measure, length)
    return shown(Record(problem, measure, length, distribution=found), form)


@question("sample")
@shared.length(limits.SAMPLE_LENGTH)
@shared.integer("--walks", least=1, most=limits.SAMPLED_STEPS, help="Draw this many, one on each line.")
@shared.seed
def sample(problem: Problem, length: int, walks: int | None, seed: int | None, form: str) -> str:
    """The steps of an exactly random walk, or of several."""
    drawn = tuple(map(tuple, sampling.samples(problem, length, walks or 1, seed)))
    if walks is None:
        return shown(Record(problem, COUNT, length, walk=drawn[0]), form)
    return shown(Record(problem, COUNT, length, samples=drawn), form)


@question("plot", ())
@click.option("--kind", default="walk", metavar="NAME", help=f"{', '.join(plots.KINDS)}.")
@shared.length(limits.SAMPLE_LENGTH, default=100)
@shared.measured
@shared.seed
@click.option("--out", "-o", required=True, metavar="FILE", help="A .png, .svg or .pdf file.")
def plot(problem: Problem, kind: str, length: int, statistic: str, seed: int | None, out: str) -> str:
    """Draw a walk, the law of a statistic, or its mean and variance."""
    Walks.of(problem).plot(kind, length, statistic, seed=seed, out=out)
    return f"wrote {out}"


COMMANDS = (terms, triangle, moments, distribution, sample, plot)
