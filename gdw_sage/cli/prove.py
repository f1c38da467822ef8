"""The command `prove`. Its last argument is the claim, and its exit status the verdict."""

import sys
from typing import Any

import click

from gdw_sage import claims
from gdw_sage.algebra.equations import Options
from gdw_sage.archive import encoding
from gdw_sage.cli import options as shared
from gdw_sage.cli.options import question
from gdw_sage.display import claims as statement
from gdw_sage.display.definitions import definition
from gdw_sage.errors import GdwError, InputError, LimitError
from gdw_sage.model import limits
from gdw_sage.model.problem import Problem
from gdw_sage.model.record import Record
from gdw_sage.runtime import files

_STANDARD_INPUT = "-"
_MOST_BYTES = 4 * limits.CLAIM_TEXT


class _Refuted(GdwError):
    """Carries the answer about a false claim out of the child process."""


def read_claim(words: tuple[str, ...], path: str | None) -> tuple[tuple[str, ...], str]:
    """Return the words that are steps, and the claim: the last word, a file, or standard input for `-`."""
    if path is None:
        if len(words) < 2:
            raise InputError('give the steps and a claim, as in: gdw prove motzkin "A = 1 + x*A + x^2*A^2"')
        if words[-1] != _STANDARD_INPUT:
            return words[:-1], words[-1].strip()
        words, path = words[:-1], _STANDARD_INPUT
    if path != _STANDARD_INPUT:
        return words, files.decoded(files.read_bytes(files.as_path(path), _MOST_BYTES))
    if sys.stdin is None:
        raise InputError("standard input is closed, so there is no claim to read")
    if len(data := sys.stdin.buffer.read(_MOST_BYTES + 1)) > _MOST_BYTES:
        raise LimitError(f"the claim is over the limit of {limits.CLAIM_TEXT:,} characters")
    return words, files.decoded(data)


@question("prove")
@shared.statistic
@click.option("--file", "path", metavar="FILE", help="Read the claim from this file.")
@click.option("--by-period", is_flag=True, help="Index by the length divided by the period.")
@shared.integer(
    "--offset",
    least=-limits.CLAIM_DEGREE,
    most=limits.CLAIM_DEGREE,
    default=0,
    help="The index of the first term.",
)
@shared.sizes
def _decide(
    problem: Problem, statistic: str, claim: str, by_period: bool, offset: int, options: Options, form: str
) -> str:
    """Prove or refute a recurrence, an equation or a generating function.

    The claim follows the steps, in quotes; - reads it from standard input.
    The exit status is 0 if it holds and 1 if it fails.
    """
    measure = problem.statistic(statistic)
    verdict = claims.prove(problem, measure, claim, by_period, offset, options)
    record = Record(problem, measure, by_period=by_period, claim=verdict)
    if form in ("json", "toml"):
        answer = encoding.dumps(encoding.table(record), form)
    else:
        walks = definition(record, series=False)
        answer = (statement.latex if form == "latex" else statement.text)(verdict, walks)
    if not verdict.holds:
        raise _Refuted(answer)
    return answer


class _Prove(click.Command):
    """Takes the claim out of the arguments before the question is asked, and gives the exit status after."""

    def collect_usage_pieces(self, ctx: click.Context) -> list[str]:
        return [*super().collect_usage_pieces(ctx), "CLAIM"]

    def invoke(self, ctx: click.Context) -> Any:
        ctx.params["steps"], ctx.params["claim"] = read_claim(ctx.params["steps"], ctx.params.pop("path"))
        try:
            return super().invoke(ctx)
        except _Refuted as refuted:
            click.echo(str(refuted).rstrip("\n"))
            ctx.exit(refuted.exit_status)


prove = _Prove("prove", callback=_decide.callback, params=_decide.params, help=_decide.help)
