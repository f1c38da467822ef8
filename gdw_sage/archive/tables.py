"""A table of a record, read key by key."""

from collections.abc import Iterable
from typing import Any, TypeVar

from gdw_sage.errors import InputError, quoted

T = TypeVar("T")

_KINDS = {int: "an integer", str: "a string", bool: "true or false", list: "a list", dict: "a table"}


class Table:
    """A table whose keys are taken one at a time, so that none can go unread."""

    def __init__(self, data: Any) -> None:
        if not isinstance(data, dict):
            raise InputError("it is not a table")
        self.rest = dict(data)

    def take(self, key: str, kind: type[T]) -> T:
        if key not in self.rest:
            raise InputError(f"the key {key} is missing")
        if type(value := self.rest.pop(key)) is not kind:
            raise InputError(f"{key} must be {_KINDS[kind]}")
        return value

    def optional(self, key: str, kind: type[T]) -> T | None:
        return self.take(key, kind) if key in self.rest else None

    def listed(self, key: str, kind: type[T]) -> list[T]:
        values = self.take(key, list)
        if any(type(value) is not kind for value in values):
            raise InputError(f"each of {key} must be {_KINDS[kind]}")
        return values

    def split_off(self, keys: Iterable[str]) -> dict[str, Any]:
        """Take those of these keys that are there, unread."""
        return {key: self.rest.pop(key) for key in keys if key in self.rest}

    def finished(self, value: T) -> T:
        if self.rest:
            raise InputError(f"unknown key {quoted(next(iter(self.rest)))}")
        return value
