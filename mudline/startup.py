"""Bring Django and the database up, for the commands that need them."""

import os

import click


def start_django() -> None:
    """Create or migrate the database. Import models only after this."""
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
    from django.conf import settings
    from django.core.management import call_command
    from django.db import connection
    from django.db.migrations.executor import MigrationExecutor
    from filelock import FileLock

    from screening.policies.catalogue import install_shipped_policies

    with FileLock(settings.HOME / "migrate.lock"):
        executor = MigrationExecutor(connection)
        if executor.migration_plan(executor.loader.graph.leaf_nodes()):
            click.echo("Preparing the database…", err=True)
            call_command("migrate", verbosity=0, interactive=False)
        install_shipped_policies()
