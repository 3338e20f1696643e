"""`mudline risk`: the fleet's yearly risk in storms."""

import json
from datetime import datetime
from urllib.parse import parse_qsl

import click

from mudline.startup import start_django


@click.command("risk")
@click.option(
    "--as-of",
    type=click.DateTime(["%Y-%m-%d"]),
    metavar="DATE",
    help="Take the fleet that stood on this day, as 2005-06-01, and nothing that came later.",
)
@click.option(
    "--filter", "query", default="", metavar="QUERY", help="As in a page’s address: 'manned=true&type=fixed'."
)
def command(as_of: datetime | None, query: str) -> None:
    """Give the losses expected a year, and each standing platform's chance, as JSON, the riskiest first."""
    start_django()
    print_risk(dict(parse_qsl(query.lstrip("?"))) | ({"as_of": as_of.date().isoformat()} if as_of else {}))


def print_risk(filters: dict[str, str]) -> None:
    """Print the risk of the platforms that the filters pick."""
    from fleet.accounts.models import console_user
    from fleet.platforms.models import Platform
    from screening.risk.listing import RiskFilter, risk_listing

    user = console_user()
    choice = RiskFilter(filters, Platform.objects.visible_to(user), user=user)
    if unknown := filters.keys() - choice.filters.keys():
        raise click.ClickException(f"{min(unknown)} is not a filter. Use: {', '.join(choice.filters)}.")
    if problems := [f"{name}: {text}" for name, texts in choice.errors.items() for text in texts]:
        raise click.ClickException(" ".join(problems))
    click.echo(json.dumps(risk_listing(choice), allow_nan=False))
