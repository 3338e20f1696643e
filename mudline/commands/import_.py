"""`mudline import`: preview or import a file."""

import shlex
import sys
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

import click

from mudline.startup import start_django

if TYPE_CHECKING:
    from fleet.importing.plans import Plan
    from toolkit.tables.settings import Setting

PROBLEMS_SHOWN = 30


def _options(context: click.Context, parameter: click.Parameter, given: tuple[str, ...]) -> dict[str, str]:
    if not all("=" in setting for setting in given):
        raise click.BadParameter("should be NAME=VALUE, as in dates=dmy")
    return {name: value for name, _, value in (setting.rpartition("=") for setting in given)}


@click.command("import")
@click.argument("file", type=click.File("rb"))
@click.option("--kind", "kind_name", metavar="NAME", help="What the file holds, if not recognized by itself.")
@click.option(
    "--set",
    "options",
    multiple=True,
    metavar="NAME=VALUE",
    callback=_options,
    help="How to read it: dates=dmy, decimal=comma, unit=ft, datum=nad27, grid=louisiana-south, "
    "file=NAME, sheet=NAME, encoding=cp1250, lookalikes=new, typed=keep, remembered=no, "
    "word:FIELD:WORD=VALUE, column:HEADING=FIELD or column:HEADING=ignore.",
)
@click.option("--skip-bad-rows", is_flag=True, help="Import the good rows even if others are bad.")
@click.option("--preview", is_flag=True, help="Say what would happen, and write nothing.")
def command(
    file: BinaryIO, kind_name: str, options: dict[str, str], skip_bad_rows: bool, preview: bool
) -> None:
    """Import a FILE of platforms, inspections or storm tracks: all of it, or nothing."""
    start_django()
    from fleet.accounts.models import console_user
    from fleet.importing import mappings, pipeline
    from fleet.importing.plans import outcome_in_words
    from toolkit.tables.limits import MAX_BYTES

    content, user = file.read(MAX_BYTES + 1), console_user()
    kind, options = mappings.recall(content, user, kind_name or "", options)
    source = Path(click.format_filename(getattr(file, "name", "-"))).name
    if sys.stderr.isatty():
        click.echo(f"Reading {source} as {kind.title.lower()}…", err=True)
    parsed = pipeline.read(kind, content, options)
    try:
        if preview:
            plan = pipeline.preview(kind, parsed, user)
        else:
            plan = pipeline.apply(kind, parsed, user, source, skip_bad_rows=skip_bad_rows)
    except pipeline.Unready as unready:
        plan = unready.plan
    _report(plan)
    if plan.questions:
        raise click.ClickException("\n".join([*map(_question, plan.questions), "Nothing was imported."]))
    if plan.problems and not skip_bad_rows:
        also = " --set lookalikes=new or --set lookalikes=same," if "lookalikes" in plan.settings else ""
        if words := [
            name for name, each in plan.settings.items() if name.startswith("word:") and not each.chosen
        ]:
            also += f" say what a word means with --set {shlex.quote(f'{words[0]}=VALUE')},"
        raise click.ClickException(f"Nothing was imported. Mend those rows,{also} or add --skip-bad-rows.")
    click.echo(f"{kind.title}: {outcome_in_words(plan.counts)}.{' Nothing was written.' * preview}")


def _report(plan: "Plan") -> None:
    lines = [*plan.notes, *plan.warnings, *_effects(plan)]
    if plan.table and (unused := [heading.title for heading in plan.table.headings if not heading.column]):
        lines.append(f"Columns not used: {', '.join(unused)}.")
    lines += [str(problem.as_problem()) for problem in plan.problems[:PROBLEMS_SHOWN]]
    if len(plan.problems) > PROBLEMS_SHOWN:
        lines.append(f"and {len(plan.problems) - PROBLEMS_SHOWN:,} more problems")
    for line in lines:
        click.echo(line, err=True)


def _effects(plan: "Plan") -> list[str]:
    from fleet.importing.previews import clash_in_words
    from toolkit.tables.limits import listed, shown

    lines = []
    kept = [*plan.kept, *(clash for clash in plan.clashes if clash.answer == "keep")]
    for clashes, verb in ((plan.replaced, "replaces"), (kept, "does not replace")):
        for each in map(clash_in_words, clashes if verb == "replaces" else clashes[:PROBLEMS_SHOWN]):
            values = f"{shown(each['listed'])} {verb} {shown(each['stored'])}"
            lines.append(
                f"{each['clash'].label}, {each['title'].lower()}: the file’s {values}, {each['by']}."
            )
    if len(kept) > PROBLEMS_SHOWN:
        lines.append(f"and {len(kept) - PROBLEMS_SHOWN:,} more values that stay")
    if plan.left_out:
        lines.append(
            f"In earlier lists, but not in this ({len(plan.left_out):,}): {listed(plan.left_out.values())}."
        )
    return lines


def _question(setting: "Setting") -> str:
    if setting.name.startswith("column"):
        answers = [f"{setting.name}=ignore" if setting.choices else "column:HEADING=FIELD"]
    elif len(setting.choices) > 3:
        return f"{setting.question} Use --set {setting.name}= with one of: {', '.join(setting.choices)}."
    else:
        answers = [f"{setting.name}={choice}" for choice in setting.choices]
    return f"{setting.question} Use {' or '.join(f'--set {shlex.quote(answer)}' for answer in answers)}."
