"""The ``noma-lab`` command."""

import os
import sys
import warnings

import click

import noma_core
from noma_lab.cli.evaluate import evaluate
from noma_lab.cli.figures import figures
from noma_lab.cli.mobility import mobility
from noma_lab.cli.optimize import optimize
from noma_lab.cli.plan import plan
from noma_lab.cli.serve import serve
from noma_lab.cli.sweep import sweep


@click.group(invoke_without_command=True, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(noma_core.__version__, prog_name="noma-lab")
@click.pass_context
def cli(context: click.Context) -> None:
    """Drone-relayed uplink NOMA with adaptive decoding. With no command, serves the dashboard."""
    if context.invoked_subcommand is None:
        context.invoke(serve)


for command in (serve, evaluate, sweep, optimize, plan, mobility, figures):
    cli.add_command(command)


def main(arguments: list[str] | None = None) -> int:
    """Run the command. Bad input is one line on standard error, and exit status 2."""
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="replace")  # a legacy Windows code page has no Greek letters
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: click.echo(f"Warning: {message}", err=True)
            return int(cli.main(arguments, "noma-lab", standalone_mode=False) or 0)
    except click.Abort:
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except click.ClickException as error:
        message = error.format_message()
    except (noma_core.InputError, OSError) as error:
        message = str(error)
    click.echo("noma-lab: " + " ".join(message.split()), err=True)
    return 2
