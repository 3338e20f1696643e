"""The `mudline` command. Each subcommand is the `command` of a module in `mudline.commands`."""

import pkgutil
from importlib import import_module
from typing import Any

import click

from mudline import commands
from reliability.schema import Refusal


class Commands(click.Group):
    """Loads only the command asked for, so that `compute` never imports Django."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted(module.name.rstrip("_") for module in pkgutil.iter_modules(commands.__path__))

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        for module in pkgutil.iter_modules(commands.__path__):
            if module.name.rstrip("_") == cmd_name:
                return import_module(f"{commands.__name__}.{module.name}").command
        return None

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except Refusal as refusal:
            raise click.ClickException(str(refusal)) from None


@click.group(cls=Commands)
@click.version_option(package_name="mudline")
def main() -> None:
    """Find the ageing offshore platforms that need attention first."""
