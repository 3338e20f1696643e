from django.apps import AppConfig


class WellsConfig(AppConfig):
    name = "fleet.wells"

    def ready(self) -> None:
        from fleet.wells import signals  # noqa: F401
