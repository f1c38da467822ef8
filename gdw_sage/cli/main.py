"""The entry point: one line and an exit status for every way of failing."""

import os
import re
import signal
import sys
from collections.abc import Sequence

import click

from gdw_sage import __version__
from gdw_sage.algebra import sage
from gdw_sage.cli import archive, counts, formulas, prove
from gdw_sage.cli.words import Commands
from gdw_sage.errors import GdwError

_INTERRUPTED = 130
_CARET = re.compile(r"\n.*\n *\^$")  # under a pattern; on one line it would point at nothing


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(__version__, prog_name="gdw")
def gdw() -> None:
    """Proved equations, recurrences and asymptotics for generalized Dyck paths and other lattice paths.

    \b
    STEPS lists rises, or pairs (length, rise), with names before and weights after them:
      gdw equation -2..2 --statistic area
      gdw terms -1,0:3,1 -n 20
      gdw theorem "U=(1,1),D=(1,-1),H=(2,0)" --by-period
      gdw triangle dyck --avoid UDU --statistic peaks

    Exit status: 0 done, 1 a check, a claim or a job failed, 2 bad input, 3 over a limit, 130 interrupted.
    """


for command in (*counts.COMMANDS, *formulas.COMMANDS, prove.prove, *archive.COMMANDS):
    gdw.add_command(command)


def _complain(message: str, status: int) -> int:
    click.echo("gdw: " + " ".join(_CARET.sub("", message).split()), err=True)
    return status


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status."""
    words = list(sys.argv[1:] if arguments is None else arguments)
    try:
        return gdw.main(words, "gdw", standalone_mode=False) or 0
    except click.exceptions.NoArgsIsHelpError as error:
        click.echo(error.format_message(), err=True)
        return error.exit_code
    except click.ClickException as error:
        return _complain(error.format_message(), error.exit_code)
    except GdwError as error:
        return _complain(str(error), error.exit_status)
    except (KeyboardInterrupt, click.Abort):
        return _complain("interrupted", _INTERRUPTED)
    except OSError as error:
        return _complain(f"{error.strerror or error}{f': {error.filename}' if error.filename else ''}", 1)


def run() -> None:
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a shell ignores it for background jobs
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)  # if it is ignored, no child tells why it died
    sage.start_only_on_demand()
    status = main()
    try:
        sys.stdout.flush()
    except OSError:  # already reported; keep the interpreter from trying again at exit
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    sys.exit(status)
