"""`mudline storm`: rank the platforms in a storm."""

import json

import click

from mudline.startup import start_django


@click.command("storm")
@click.argument("storm")
@click.option("--replay", is_flag=True, help="Rank today's fleet instead.")
def command(storm: str, replay: bool) -> None:
    """List the platforms that stood in STORM (AL132002, or "Lili 2002") as JSON, the likeliest loss first."""
    start_django()
    print_list(storm, replay=replay)


def print_list(storm: str, *, replay: bool) -> None:
    """Print the storm's ranked platforms as JSON, and any cautions on standard error."""
    from fleet.accounts.models import console_user
    from fleet.storms.models import Storm
    from screening.storms.ranking import rank
    from screening.storms.rows import row_of

    user = console_user()
    ranking = rank(Storm.objects.visible_to(user).named(storm), user, replay=replay)
    for caution in ranking.cautions:
        click.echo(caution, err=True)
    click.echo(json.dumps([row_of(line) for line in ranking.lines], allow_nan=False))
