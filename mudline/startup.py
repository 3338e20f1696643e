"""Bring Django and the database up, for the commands that need them."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

import click

_MIGRATION_LOCK = int.from_bytes(b"mudline")


def start_django() -> None:
    """Set Django up, and create or upgrade the database. Import models only after this."""
    import django
    from django.core.exceptions import ImproperlyConfigured
    from django.db import DatabaseError

    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "mudline.settings")
    try:
        django.setup()
        _migrate()
    except (ImproperlyConfigured, OSError) as error:
        raise click.ClickException(str(error)) from None
    except DatabaseError as error:
        raise click.ClickException(f"The database cannot be opened: {error}") from None


def _migrate() -> None:
    from django.core.management import call_command
    from django.db import connection
    from django.db.migrations.executor import MigrationExecutor

    from mudline.upgrades import bring_up_to_date

    with one_at_a_time():
        executor = MigrationExecutor(connection)
        if executor.migration_plan(executor.loader.graph.leaf_nodes()):
            click.echo("Preparing the database…", err=True)
            call_command("migrate", verbosity=0, interactive=False)
        bring_up_to_date(lambda message: click.echo(message, err=True))


@contextmanager
def one_at_a_time() -> Iterator[None]:
    """Hold the lock that lets one process at a time prepare the site.

    Processes that share PostgreSQL may share no disk, so there the lock is the database's.
    """
    from django.conf import settings
    from django.db import connection
    from filelock import FileLock

    if connection.vendor != "postgresql":
        with FileLock(settings.HOME / "migrate.lock"):
            yield
        return
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s)", [_MIGRATION_LOCK])
        try:
            yield
        finally:
            cursor.execute("SELECT pg_advisory_unlock(%s)", [_MIGRATION_LOCK])
