"""A record in the format that the command line asked for."""

from collections.abc import Iterable

import click

from gdw_sage.archive import encoding
from gdw_sage.display import answers, oeis
from gdw_sage.model.record import Record
from gdw_sage.model.weights import Weight


def shown(record: Record, form: str, decimal: int | None = None) -> str:
    if decimal is not None:
        return answers.in_decimals(record, decimal, form)
    if form == "ore":
        (relation,) = record.sections().values()
        return relation.operator()
    if form == "oeis":
        return oeis.text(record, note)
    if form in ("json", "toml"):
        return encoding.dumps(encoding.table(record), form)
    return answers.latex(record) if form == "latex" else answers.text(record)


def b_file(values: Iterable[Weight], first: int = 0) -> str:
    """Return a b-file, and warn if the OEIS would find its lines too long."""
    text = answers.b_file(list(enumerate(values, first)))
    if warning := oeis.b_file_warning(text):
        note(f"warning: {warning}")
    return text


def note(remark: str) -> None:
    click.echo(f"gdw: {remark}", err=True)
