"""Sort a command's words into options and arguments, before click reads them.

click alone takes steps such as -2..2 for options, and keeps the last value of a repeated option.
"""

import re
from collections import deque
from collections.abc import Sequence
from typing import Any

import click

from gdw_sage.errors import InputError, quoted

_OPTION = re.compile(r"(--[^=]+)(?:=(.*))?|(-[^-0-9.,/ ])(.+)?", re.DOTALL)
_LETTERS = re.compile("-[A-Za-z]+")  # a flag or a mistyped one, where -(n+1)*a(n) = 0 is an argument


class OptionalNumber(click.Option):
    """An option that takes the next word only if that is a whole number, and is `alone` otherwise."""

    def __init__(self, *arguments: Any, alone: int, **settings: Any) -> None:
        super().__init__(*arguments, **settings)
        self.alone = alone


def sorted_words(command: click.Command, words: Sequence[str]) -> list[str]:
    """Return the options with their values, then `--`, then the arguments, each as it was typed."""
    valued = {
        flag: option
        for option in command.params
        if isinstance(option, click.Option) and not option.is_flag
        for flag in option.opts
    }
    options: list[str] = []
    arguments: list[str] = []
    given: dict[click.Option, tuple[str, str]] = {}
    rest = deque(words)
    while rest and (word := rest.popleft()) != "--":
        match = _OPTION.fullmatch(word)
        if match is None:
            arguments.append(word)
            continue
        flag, value = match.group(1, 2) if match[1] else match.group(3, 4)
        if (option := valued.get(flag)) is None:
            (options if match[1] or _LETTERS.fullmatch(word) else arguments).append(word)
            continue
        if value is None:
            if isinstance(option, OptionalNumber) and not (rest and rest[0].isdecimal()):
                value = str(option.alone)
            elif rest:
                value = rest.popleft()
            else:
                return [*options, flag]  # click says that the value is missing
        _require_one_value(option, given.setdefault(option, (flag, value)), (flag, value))
        options += [flag, value]
    return [*options, "--", *arguments, *rest]


def _require_one_value(option: click.Option, first: tuple[str, str], second: tuple[str, str]) -> None:
    """Each of the two is a spelling of the option, with its value."""
    if option.multiple or first[1] == second[1] or _meaning(option, first[1]) == _meaning(option, second[1]):
        return
    both = " and ".join(f"{flag} {quoted(value)}" for flag, value in (first, second))
    raise InputError(f"{both} give two values for one option; keep one")


def _meaning(option: click.Option, value: str) -> object:
    if option.metavar != "NAME":
        return option.type.convert(value, option, None)
    name, _, pattern = value.partition(":")  # in the pattern of a statistic, case matters
    return name.strip().lower(), pattern.strip()


class Commands(click.Group):
    """A group that hands each of its commands sorted words."""

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        name, command, words = super().resolve_command(ctx, args)
        return name, command, sorted_words(command, words) if command else words
