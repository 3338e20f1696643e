"""`mudline forecast`: each platform's chances under a storm's advisory."""

import json

import click

from mudline.startup import start_django


@click.command("forecast")
@click.argument("storm")
@click.option(
    "--advisory", "number", type=click.IntRange(0, 999), metavar="N", help="Its number. Default: the newest."
)
@click.option("--lead-hours", type=click.IntRange(0, 168), help="How long evacuating takes. Default: 24.")
@click.option(
    "--seed", type=click.IntRange(0, 2**32), help="Sample other errors, to see how little that matters."
)
def command(storm: str, number: int | None, lead_hours: int | None, seed: int | None) -> None:
    """Print, as JSON, what the forecast for STORM (AL072008, or "Gustav") means for each platform."""
    start_django()
    from fleet.accounts.models import console_user
    from screening.forecasts.lookup import advisory_named
    from screening.forecasts.sampling import SEED
    from screening.forecasts.serializers import forecast_json
    from screening.forecasts.situation import LEAD_HOURS, Situation

    user = console_user()
    situation = Situation.of(advisory_named(storm, number, user), user, SEED if seed is None else seed)
    answer = forecast_json(situation, LEAD_HOURS if lead_hours is None else lead_hours)
    for caution in answer["cautions"]:
        click.echo(caution, err=True)
    click.echo(json.dumps(answer, allow_nan=False))
