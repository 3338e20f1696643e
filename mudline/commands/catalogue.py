"""`mudline catalogue`: extend a storm catalogue, or build one, from the imported tracks."""

from pathlib import Path
from typing import TextIO

import click

from mudline.startup import start_django
from reliability.schema import Refusal

YEAR = click.IntRange(1800, 2200)


@click.command("catalogue")
@click.argument("name", required=False)
@click.option(
    "--area",
    type=float,
    nargs=4,
    metavar="SOUTH NORTH WEST EAST",
    help="Build a new catalogue for this box, in degrees. Without it, NAME is extended.",
)
@click.option("--from", "first", type=YEAR, metavar="YEAR", help="A new catalogue’s first season.")
@click.option("--to", "last", type=YEAR, metavar="YEAR", help="The last season.")
@click.option("--thin", is_flag=True, help="Confirm that seasons with only one or two tracks are whole.")
@click.option(
    "--radii",
    type=click.File(encoding="utf-8-sig", errors="replace"),
    help="A table of advisories’ wind radii, for tracks that have none.",
)
@click.option(
    "--output",
    "-o",
    type=click.Path(dir_okay=False, writable=True, path_type=Path),
    help="Write the catalogue to this file, and leave the site as it is.",
)
def command(
    name: str | None,
    area: tuple[float, float, float, float] | None,
    first: int | None,
    last: int | None,
    thin: bool,
    radii: TextIO | None,
    output: Path | None,
) -> None:
    """Add the imported seasons to the storm catalogue NAME, or build one, and put it in force.

    NAME may be left out where only one is in force. Each storm takes a few seconds.
    """
    start_django()
    from fleet.accounts.models import console_user
    from reliability.waves.area import Area
    from screening.risk import adopting, advisory_radii, cataloguing

    name = " ".join((name or "").split())
    if output and not output.parent.is_dir():
        raise Refusal("is in a folder that does not exist", "--output")
    if area:
        if not 0 < len(name) <= 100:
            raise Refusal("A new catalogue needs a name, of at most 100 characters.")
        order = cataloguing.order_catalogue(name, Area(*area), first, last, thin=thin)
    else:
        serving = cataloguing.catalogues_serving()
        if first or len(found := [each for each in serving if name in ("", each.name)]) != 1:
            names = ", ".join(f"“{each.name}”" for each in serving)
            raise Refusal(f"Name one catalogue to extend ({names}), or give --area to build one.")
        order = cataloguing.order_extension(found[0], last, thin=thin)
    known = advisory_radii.read_radii(radii) if radii else {}
    model = order.wave_model(lambda track: advisory_radii.sized(track, known))
    catalogue = order.make(model, lambda share, step: click.echo(f"{share:4.0%} {step}", err=True))
    if output:
        output.write_bytes(catalogue.to_bytes())
    else:
        adopting.add_catalogue(console_user(), order.name, catalogue)
    click.echo(f"{order.name}: {adopting.summary_of(catalogue)}, {'written' if output else 'in force'}.")
