"""The options that commands share, and the frame that runs a question under a time limit."""

import functools
from collections.abc import Callable
from typing import Any

import click

from gdw_sage import machine
from gdw_sage.algebra.equations import Options
from gdw_sage.analysis.asymptotics import DEFAULT_DIGITS
from gdw_sage.cli.words import OptionalNumber
from gdw_sage.errors import InputError, UnsupportedError
from gdw_sage.model import limits
from gdw_sage.model.choices import choice
from gdw_sage.model.numbers import bounded, seconds
from gdw_sage.model.problem import FAMILIES, Problem
from gdw_sage.model.statistics import KINDS
from gdw_sage.runtime.isolation import isolated

Decorator = Callable[[Callable[..., Any]], Any]

RECORD_FORMATS = ("text", "json", "toml", "latex")
_DECIMAL_DIGITS = 15


def integer(*names: str, least: int, most: int, **settings: Any) -> Decorator:
    """Return an integer option: bad input below `least`, and over a limit above `most`."""
    flag = next(name for name in names if name.startswith("-"))

    def check(_context: Any, _option: Any, value: int | None) -> int | None:
        return None if value is None else bounded(value, flag, least, most)

    return click.option(*names, type=int, callback=check, **{"metavar": "N", **settings})


def length(most: int = limits.LENGTH, default: int | None = None) -> Decorator:
    """Add --length and --by-period, and hand over the `length` that the two stand for."""
    settings: dict[str, Any] = (
        {"required": True} if default is None else {"default": default, "show_default": True}
    )

    def decorate(function: Callable[..., Any]) -> Any:
        @integer(
            "--length",
            "--at",
            "-n",
            "length",
            least=0,
            most=most,
            help="The length of the walks.",
            **settings,
        )
        @click.option("--by-period", is_flag=True, help="Take the length period * N + residue.")
        @functools.wraps(function)
        def wrapper(problem: Problem, *, length: int, by_period: bool, **rest: Any) -> Any:
            return function(
                problem, length=bounded(problem.length_at(length, by_period), "the length", 0, most), **rest
            )

        return wrapper

    return decorate


timeout = click.option(
    "--timeout",
    metavar="SECONDS",
    callback=lambda _context, _option, value: None if value is None else seconds(value),
    help="Stop after this long.",
)


def statistic_option(default: str) -> Decorator:
    others = ", ".join(kind for kind in KINDS if kind not in ("count", "matches", default))
    powers = "; area2 is the square of the area" if default == "count" else ""
    return click.option(
        "--statistic",
        default=default,
        metavar="NAME",
        help=f"{default} (default), {others}, matches:PATTERN{powers}.",
    )


statistic, measured = statistic_option("count"), statistic_option("area")
by_period = click.option(
    "--by-period", is_flag=True, help="Let a(n) be the value at length period * n + residue."
)
seed = click.option("--seed", type=int, metavar="N", help="The same seed gives the same walk.")
count = integer("-n", "--terms", "count", least=0, most=limits.TERMS, help="How many terms, from a(0).")
order = integer("--order", least=1, most=limits.ORDER, help="How many terms of the asymptotic series.")
digits = integer(
    "--digits", least=1, most=limits.DIGITS, default=DEFAULT_DIGITS, show_default=True, help="Decimal places."
)


def decimal(function: Callable[..., Any]) -> Any:
    """Add --decimal, and hand it over as `decimal`: the significant digits, or None for exact numbers."""

    @integer(
        "--decimal",
        least=1,
        most=limits.DIGITS,
        cls=OptionalNumber,
        alone=_DECIMAL_DIGITS,
        metavar="[DIGITS]",
        help=f"Print decimals, with {_DECIMAL_DIGITS} significant digits or this many.",
    )
    @functools.wraps(function)
    def wrapper(problem: Problem, *, decimal: int | None, form: str, **rest: Any) -> Any:
        if decimal is not None:
            problem.require_numbers("--decimal")
            if form not in ("text", "latex"):
                raise UnsupportedError(
                    f"--decimal is refused with --format {form}, which holds exact numbers"
                )
        return function(problem, decimal=decimal, form=form, **rest)

    return wrapper


def sizes(function: Callable[..., Any]) -> Any:
    """Add the limits on the answer, and hand them over, with any method, as `options`."""

    @click.option(
        "--max-degree",
        type=int,
        metavar="N",
        default=limits.DEGREE,
        show_default=True,
        help="Refuse a higher predicted degree.",
    )
    @click.option(
        "--max-size",
        type=int,
        metavar="N",
        default=limits.SIZE,
        show_default=True,
        help="Refuse more predicted coefficients.",
    )
    @functools.wraps(function)
    def wrapper(*arguments: Any, max_degree: int, max_size: int, method: str = "auto", **rest: Any) -> Any:
        return function(*arguments, options=Options.read(method, max_degree, max_size), **rest)

    return wrapper


# The options that define the walks, under the names of the arguments of `Problem.read`.
_WALKS: dict[str, dict[str, Any]] = {
    "family": {"default": "excursion", "metavar": "NAME", "help": f"{', '.join(FAMILIES)}."},
    "start": {"type": int, "default": 0, "metavar": "HEIGHT", "help": "Where the walks start."},
    "end": {"type": int, "metavar": "HEIGHT", "help": "Where the walks end."},
    "max_height": {"type": int, "metavar": "HEIGHT", "help": "A cap on the walks."},
    "min_height": {"type": int, "metavar": "HEIGHT", "help": "A floor for bridges and free walks."},
    "slope": {"metavar": "P/Q", "help": "Read the pairs as moves (x, y) under a line of this slope."},
    "avoid": {"multiple": True, "metavar": "PATTERN", "help": "Forbid a pattern, such as UDU or @0UD."},
    "occurs": {"multiple": True, "metavar": "PATTERN=SET", "help": "Fix its matches: 3, 1.., even."},
    "mark": {"multiple": True, "metavar": "PATTERN:WEIGHT", "help": "Weigh each of its matches."},
}


def question(name: str, formats: tuple[str, ...] = RECORD_FORMATS) -> Decorator:
    """Make a command of a function from a problem and its options to the text of the answer.

    The function runs in a child process, which Ctrl-C and --timeout can always stop.
    """

    def decorate(function: Callable[..., str]) -> Any:
        @functools.wraps(function)
        def command(steps: tuple[str, ...], timeout: float | None, **rest: Any) -> None:
            if not steps:
                raise InputError(f"give the steps, as in: gdw {name} -2..2")
            problem = Problem.read(" ".join(steps), **{key: rest.pop(key) for key in _WALKS})
            if formats:
                rest["form"] = choice("format", rest["form"], formats)

            def answer() -> str:
                machine.require_finite(problem)
                return function(problem, **rest)

            click.echo(isolated(answer, timeout=timeout).rstrip("\n"))

        shared = [
            click.argument("steps", nargs=-1, metavar="STEPS"),
            *(click.option("--" + key.replace("_", "-"), **settings) for key, settings in _WALKS.items()),
            timeout,
        ]
        if formats:
            shared.append(
                click.option(
                    "--format", "form", default="text", metavar="NAME", help=f"{', '.join(formats)}."
                )
            )
        for option in reversed(shared):
            option(command)
        return click.command(name)(command)

    return decorate
