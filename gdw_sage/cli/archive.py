"""The commands that make, check and publish an archive."""

from typing import Any

import click

import gdw_sage
from gdw_sage.cli import options as shared
from gdw_sage.runtime.isolation import isolated


@click.command()
@click.argument("configs", nargs=-1, required=True, metavar="CONFIG...")
@click.option("--out", default="results", show_default=True, metavar="DIR", help="The archive's folder.")
@click.option(
    "--jobs", "-j", type=int, metavar="N", help="How many jobs run at once; by default one per core."
)
@click.option("--scheduler", metavar="ADDRESS", help="Run the jobs on this Dask scheduler.")
@click.option("--dry-run", is_flag=True, help="List the jobs with their predicted degrees.")
def batch(configs: tuple[str, ...], **settings: Any) -> int:
    """Run the jobs of configs into an archive; run it again to resume."""
    summary = gdw_sage.batch(*configs, **settings)
    click.echo(repr(summary))
    return int(bool(summary.failed))


@click.command()
@click.argument("paths", nargs=-1, required=True, metavar="PATH...")
@shared.timeout
def verify(paths: tuple[str, ...], timeout: float | None) -> int:
    """Recheck records against direct counting, and decide their claims again."""
    found = isolated(lambda: gdw_sage.verify(*paths), timeout=timeout)
    for verdict in sorted(found, key=lambda verdict: not verdict.ok):
        click.echo(repr(verdict))
    bad = sum(not verdict.ok for verdict in found)
    click.echo(f"{len(found) - bad} verified, {bad} bad")
    return int(bad > 0)


@click.command()
@click.argument("folder", metavar="DIR")
@click.option("--out", required=True, metavar="PATH", help="A folder for the atlas, or a .tex or .txt book.")
@shared.timeout
def report(folder: str, out: str, timeout: float | None) -> int:
    """Write an archive as a site that works offline, or as a book."""
    rejected = isolated(lambda: gdw_sage.report(folder, out), timeout=timeout)
    for verdict in rejected:
        click.echo(f"gdw: left out: {verdict!r}", err=True)
    if not rejected:
        click.echo(f"wrote {out}")
    return int(bool(rejected))


COMMANDS = (batch, verify, report)
