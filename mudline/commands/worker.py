import click

from mudline.startup import start_django


@click.command("worker")
@click.option(
    "--processes", type=click.IntRange(1, 64), default=1, show_default=True, help="Jobs to run at once."
)
def command(processes: int) -> None:
    """Run background jobs, beside a `mudline serve` that uses the same database and broker."""
    start_django()
    from mudline.supervision import supervise

    click.echo("Waiting for jobs. Press Ctrl-C to stop.", err=True)
    supervise(processes)
