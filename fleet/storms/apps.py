from django.apps import AppConfig


class StormsConfig(AppConfig):
    name = "fleet.storms"

    def ready(self) -> None:
        from fleet.storms import signals  # noqa: F401
