import click

from mudline.people import sign_in_link, user_named
from mudline.startup import start_django


@click.command("link")
@click.argument("name")
def command(name: str) -> None:
    """Print a one-time link on which a user chooses a new password."""
    start_django()
    click.echo(sign_in_link(user_named(name)))
